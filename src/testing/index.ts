export * from './shoprenter/index.js';
export * from './webhooks/index.js';
export * from './woocommerce/index.js';
