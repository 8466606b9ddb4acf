export { createFakeShopRenter, type FakeShopRenter, type FakeShopRenterOptions } from './fake.js';
export type { ShopRenterQuirks } from './quirks.js';
