/** A process for tests to kill. Its one argument is JSON. */
import { openDatabase, sync } from '../../src/sync/index.js';
import { WooCommerce } from '../../src/woocommerce/client.js';

const { db, client, job, full, killAfter, dieOnChange } = JSON.parse(process.argv[2]!);
const die = () => process.kill(process.pid, 'SIGKILL');

if (job) {
  const queue = (await openDatabase(db)).queue('sender', { leaseMs: 300 });
  await queue.add(job);
  queue.work(async () => void die());
} else {
  let pages = 0;
  const onProgress = () => ++pages === killAfter?.pages && setTimeout(die, killAfter.ms);
  const onChange = dieOnChange && (({ id }) => id === dieOnChange && die());
  await sync(new WooCommerce(client), { db, resources: ['orders'], full, onProgress, onChange }).catch((error) => {
    console.log(JSON.stringify({ code: error.code, message: error.message }));
    process.exitCode = 1;
  });
}
