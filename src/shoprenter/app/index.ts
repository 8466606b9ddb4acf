export { ShopRenterApp } from './app.js';
export type { ShopRenterAppOptions } from './options.js';
export type { ShopRenterScope } from './scopes.js';
export type { ShopRenterAppEvent, ShopRenterAppVerdict } from './signed-request.js';
