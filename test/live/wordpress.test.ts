import { wordpressSuite } from '../contract/wordpress-suite.js';

const { WP_URL: url, WP_USER: username, WP_APP_PASSWORD: appPassword, STOREWIRE_LIVE_WRITES } = process.env;
if (!url || !username || !appPassword || STOREWIRE_LIVE_WRITES !== '1') {
  throw new Error(
    'This suite writes to a real site. Set WP_URL, WP_USER and WP_APP_PASSWORD for an administrator of a throwaway one, and STOREWIRE_LIVE_WRITES=1.',
  );
}

wordpressSuite(() => ({ url, username, appPassword }));
