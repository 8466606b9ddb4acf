export { forgetTokens, oauth2Auth } from './authenticator.js';
export { type EncryptedStoreOptions, encryptedStore } from './encrypted-store.js';
export { type OAuth2Grant, type OAuth2Options, type TokenOptions, tokenOptions } from './options.js';
