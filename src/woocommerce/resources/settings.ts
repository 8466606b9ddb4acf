import type { BatchInput, Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { type Resource, rowPath } from '../../wordpress/rest/resource.js';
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
import type { NoFilters } from './types.js';

export interface SettingGroupTypes {
  row: SettingGroup;
  filters: NoFilters;
}

const GROUPS: Resource = { name: 'settings', path: 'settings', schema: settingGroupSchema, id: 'none', paged: false };

export function settingGroups(connection: Connection): Query<SettingGroupTypes> {
  return restQuery<SettingGroupTypes>(connection, GROUPS);
}

export interface SettingTypes {
  row: Setting;
  filters: NoFilters;
  id: string;
  update: SettingUpdate;
  batch: Pick<BatchInput<never, SettingUpdate & { id: string }, never>, 'update'>;
}

export function settings(connection: Connection, group: string): Query<SettingTypes> {
  return restQuery<SettingTypes>(connection, {
    name: 'settings',
    path: rowPath({ ...GROUPS, name: 'setting groups', id: 'text' }, group),
    schema: settingSchema,
    id: 'text',
    paged: false,
    update: settingUpdateSchema,
    batch: true,
    touches: ['orders', 'products', 'variations', 'paymentGateways'],
  });
}

export interface PaymentGatewayTypes {
  row: PaymentGateway;
  filters: NoFilters;
  id: string;
  update: PaymentGatewayUpdate;
}

export function paymentGateways(connection: Connection): Query<PaymentGatewayTypes> {
  return restQuery<PaymentGatewayTypes>(connection, {
    name: 'paymentGateways',
    path: 'payment_gateways',
    schema: paymentGatewaySchema,
    id: 'text',
    paged: false,
    update: paymentGatewayUpdateSchema,
  });
}
