import { createFakeShop } from 'storewire/testing';
import { serveSite } from './server.js';

const { SHOP_URL, PORT = '3000' } = process.env;
// On a port of its own, the fake shop is another origin, as a real one would be.
const shopUrl = SHOP_URL || (await createFakeShop().listen()).url;
const site = await serveSite(shopUrl, Number(PORT));
console.log(`Open ${site.url}${SHOP_URL ? '' : ' and try the coupon welcome10'}`);
