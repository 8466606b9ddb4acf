import { CommanderError } from 'commander';
import { spellTerms } from '../core/terms.js';
import { createProgram } from './commands/program.js';
import { EXIT, exitCodeOf } from './exit.js';
import type { Host } from './host.js';
import { Messages } from './output/messages.js';
import { FLAGS } from './terms.js';

/** Runs one command line, and resolves to its exit code. */
export async function run(args: readonly string[], host: Host): Promise<number> {
  // A failed write of data is reported to its own callback, and one of a message has nowhere to go.
  for (const stream of [host.stdout, host.stderr]) stream.on('error', () => {});
  spellTerms(FLAGS);
  const messages = new Messages(host);
  try {
    await createProgram(host, messages).parseAsync(args, { from: 'user' });
    const { rowsLeftOut } = messages;
    if (rowsLeftOut === 0) return EXIT.ok;
    messages.error(`Done, but without ${rowsLeftOut} ${rowsLeftOut === 1 ? 'row' : 'rows'} that could not be read.`);
    return EXIT.rowsLeftOut;
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.ok : EXIT.usage;
    const code = exitCodeOf(thrown);
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    if (code === EXIT.bug) messages.error('This is a fault in storewire.', ...String(error.stack).split('\n'));
    else if (error.message !== '') messages.error(error.message);
    return code;
  }
}
