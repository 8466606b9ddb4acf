export { forgetTokens, oauth2Auth } from './authenticator.js';
export { type EncryptedStoreOptions, encryptedStore } from './encrypted-store.js';
export { type OAuth2Grant, type OAuth2Options, TOKEN_OPTIONS, type TokenOptions } from './options.js';
