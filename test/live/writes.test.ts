import { describe } from 'vitest';
import { moneySuite } from '../contract/money-suite.js';
import { repliesSuite } from '../contract/replies-suite.js';
import { liveShopOptions } from './shop.js';

const options = liveShopOptions();
const { WP_URL: url, WP_USER: username, WP_APP_PASSWORD: appPassword } = process.env;
if (!url || !username || !appPassword) throw new Error('Set WP_URL, WP_USER and WP_APP_PASSWORD for the same shop.');

describe('money', () => moneySuite(() => options));
describe('replies', () =>
  repliesSuite(
    () => options,
    () => ({ url, username, appPassword }),
    true,
  ));
