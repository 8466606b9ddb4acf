// Verifies a 5 kB delivery with storewire and with bare node:crypto, in alternating rounds.
import { createHmac, timingSafeEqual } from 'node:crypto';
import { verifyWebhook } from '../../dist/webhooks.js';

const ROUNDS = 9;
const CALLS = 20_000;
const secret = 'sample-signing-secret';
const body = Buffer.from(JSON.stringify({ note: 'x'.repeat(5000) }));
const digest = () => createHmac('sha256', secret).update(body).digest();
const signature = digest().toString('base64');

async function perSecond(verify) {
  const startedAt = performance.now();
  for (let call = 0; call < CALLS; call++) {
    const result = verify();
    if (result !== true && (await result) !== true) throw new Error('The signature did not verify.');
  }
  return (CALLS * 1000) / (performance.now() - startedAt);
}

const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  const bare = await perSecond(() => timingSafeEqual(digest(), Buffer.from(signature, 'base64')));
  const ours = await perSecond(() => verifyWebhook({ scheme: 'woocommerce', secret, body, signature }));
  rounds.push({ ours, ratio: ours / bare });
}
const { ours, ratio } = rounds.sort((a, b) => a.ratio - b.ratio)[ROUNDS >> 1];
console.log(
  `verifyWebhook: ${Math.round(ours)} a second, ${ratio.toFixed(2)}× the rate of node:crypto (target: at least 0.7)`,
);
