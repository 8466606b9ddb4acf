/** Options for the real shop that the environment names. Throws unless writing to it has been allowed. */
export function liveShopOptions() {
  const missing = ['WOO_URL', 'WOO_KEY', 'WOO_SECRET'].filter((name) => !process.env[name]);
  if (missing.length > 0)
    throw new Error(`The live tests need a throwaway WooCommerce shop. Set ${missing.join(', ')}.`);
  if (process.env.STOREWIRE_LIVE_WRITES !== '1') {
    throw new Error(
      'The live tests create and delete orders, products and customers in the shop at WOO_URL. ' +
        'If that is a throwaway shop, set STOREWIRE_LIVE_WRITES=1.',
    );
  }
  return {
    url: process.env.WOO_URL!,
    consumerKey: process.env.WOO_KEY!,
    consumerSecret: process.env.WOO_SECRET!,
    rateLimit: false as const,
    // A batch of 100 orders is slow on a small machine.
    timeoutMs: 120_000,
  };
}
