// Reports what loading one entry point does: node loading.js import|require storewire/webhooks
import { createRequire, registerHooks } from 'node:module';
import { fileURLToPath } from 'node:url';

const [how, name] = process.argv.slice(2);
const files = [];
registerHooks({
  load(url, context, next) {
    if (url.startsWith('file:')) files.push(fileURLToPath(url));
    return next(url, context);
  },
});

const touched = [];
for (const api of ['fetch', 'Request', 'Response', 'Headers']) {
  Object.defineProperty(globalThis, api, { get: () => void touched.push(api) });
}
// An import may keep a timer function, but not start a timer.
for (const api of ['setTimeout', 'setInterval']) globalThis[api] = () => void touched.push(api);
const state = () => [...Object.getOwnPropertyNames(globalThis), ...process.eventNames().map(String)];
const before = state();

const loaded = how === 'import' ? await import(name) : createRequire(import.meta.url)(name);
const added = state().filter((key) => !before.includes(key));
console.log(JSON.stringify({ files, touched, added, exports: Object.keys(loaded).sort() }));
