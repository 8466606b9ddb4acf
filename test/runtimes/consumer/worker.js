import * as storewire from 'storewire';
import * as storefront from 'storewire/storefront';
import * as testing from 'storewire/testing';
import * as webhooks from 'storewire/webhooks';
import { scenario } from './scenario.cjs';

export default {
  async test(_controller, env) {
    console.log(JSON.stringify(await scenario([storewire, webhooks, testing, storefront], JSON.parse(env.INPUT))));
  },
};
