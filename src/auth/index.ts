export { type EncryptedStoreOptions, encryptedStore, type OAuth2Grant, type TokenOptions } from './oauth2/index.js';
