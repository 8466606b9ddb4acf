export { createFakeShopRenter, type FakeShopRenter, type FakeShopRenterOptions } from './fake.js';
