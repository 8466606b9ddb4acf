import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { compareWithReply } from '../../wordpress/rest/compare.js';
import { defineResource } from '../../wordpress/rest/query.js';
import {
  type PaymentGatewayUpdate,
  paymentGatewayUpdateSchema,
  type SettingUpdate,
  settingUpdateSchema,
} from '../inputs/configuration.js';
import {
  type PaymentGateway,
  paymentGatewaySchema,
  type Setting,
  type SettingGroup,
  settingGroupSchema,
  settingSchema,
} from '../schemas/configuration.js';
import { compareMethod } from './comparisons.js';

export const settingGroups = /* @__PURE__ */ defineResource(() => ({
  name: 'settings',
  path: 'settings',
  schema: rowType<SettingGroup>(settingGroupSchema),
  id: 'none',
  paged: false,
}));

interface SettingGroupTypes extends TypesOf<typeof settingGroups> {}
// An alias would collapse into `Listing`, which a user's declarations cannot name.
/** What `woo.settingGroups()` returns. Read only. */
export interface SettingGroupQuery extends Query<SettingGroupTypes> {}

export const settings = /* @__PURE__ */ defineResource(() => ({
  name: 'settings',
  path: 'settings/{parent}',
  schema: rowType<Setting>(settingSchema),
  id: 'text',
  paged: false,
  update: inputType<SettingUpdate>(settingUpdateSchema),
  batch: true,
  touches: ['orders', 'products', 'variations', 'paymentGateways'],
  afterWrite: [compareWithReply()],
}));

interface SettingTypes extends TypesOf<typeof settings> {}
/** What `woo.settings(group)` returns. Ids are names such as `woocommerce_currency`. */
export type SettingQuery = Query<SettingTypes>;

export const paymentGateways = /* @__PURE__ */ defineResource(() => ({
  name: 'paymentGateways',
  path: 'payment_gateways',
  schema: rowType<PaymentGateway>(paymentGatewaySchema),
  id: 'text',
  paged: false,
  update: inputType<PaymentGatewayUpdate>(paymentGatewayUpdateSchema),
  afterWrite: [compareMethod()],
}));

interface PaymentGatewayTypes extends TypesOf<typeof paymentGateways> {}
/** What `woo.paymentGateways()` returns. Gateways can be changed, but not added or deleted. */
export type PaymentGatewayQuery = Query<PaymentGatewayTypes>;
