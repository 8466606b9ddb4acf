// Uses the ESM and the CommonJS copy side by side.
import { createRequire } from 'node:module';

const loaders = { import: (name) => import(name), require: createRequire(import.meta.url) };
const { options } = JSON.parse(process.env.INPUT);
const results = {};

for (const [first, loadFirst] of Object.entries(loaders)) {
  for (const [second, loadSecond] of Object.entries(loaders)) {
    const woo = new (await loadFirst('storewire')).WooCommerce(options);
    const { ApiError, AuthError, NotFoundError } = await loadSecond('storewire');
    const { sync } = await loadSecond('storewire/sync');
    const error = await woo
      .orders()
      .findOrFail(999_999)
      .catch((thrown) => thrown);
    results[`${first}, ${second}`] = {
      kinds: [ApiError, NotFoundError, AuthError].map((kind) => error instanceof kind),
      synced: await sync(woo, { db: ':memory:', resources: ['orders'] }).then(
        ({ resources }) => resources[0].total,
        (thrown) => `${thrown.name}: ${thrown.message}`,
      ),
    };
  }
}
console.log(JSON.stringify(results));
