// Holds src to the order of layers in docs/contributing/architecture.md. Part of npm run check:imports.
import { list, read } from '../docs/examples.js';
import { layerFaults, layersIn } from './layers.js';

const layers = layersIn(read('docs/contributing/architecture.md'));
const faults = list('src', '.ts').flatMap((file) => layerFaults(file, read(file), layers));
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
else console.log(`The ${layers.size} folders of src import only from the layers above them.`);
