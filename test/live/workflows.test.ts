import { workflowsSuite } from '../contract/workflows-suite.js';

const { WOO_URL: url, WOO_KEY: consumerKey, WOO_SECRET: consumerSecret, STOREWIRE_LIVE_WRITES } = process.env;
if (!url || !consumerKey || !consumerSecret || STOREWIRE_LIVE_WRITES !== '1') {
  throw new Error(
    'This suite writes to a real shop. Set WOO_URL, WOO_KEY and WOO_SECRET for a throwaway one with the order status awaiting-review, and STOREWIRE_LIVE_WRITES=1.',
  );
}

workflowsSuite(() => ({ url, consumerKey, consumerSecret }));
