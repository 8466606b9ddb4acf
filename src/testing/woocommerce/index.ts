export type { Fault } from '../shared/faults.js';
export type { ListenOptions } from '../shared/serve.js';
export type { LoggedRequest } from '../shared/wire.js';
export { buildCoupon, buildCustomer, buildOrder, buildProduct, type Overrides } from './builders.js';
export type { FakeShopOptions } from './options.js';
export type { FakeRow, FakeRows } from './rows.js';
export { createFakeShop, type FakeShop, type ServedFakeShop } from './shop.js';
