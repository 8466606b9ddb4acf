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

interface SettingGroupTypes {
  row: SettingGroup;
  filters: NoFilters;
}

// An alias would collapse into `Listing`, which a user's declarations cannot name.
export interface SettingGroupQuery extends Query<SettingGroupTypes> {}

const GROUPS: Resource = { name: 'settings', path: 'settings', schema: settingGroupSchema, id: 'none', paged: false };

export function settingGroups(connection: Connection): SettingGroupQuery {
  return restQuery<SettingGroupTypes>(connection, GROUPS);
}

interface SettingTypes {
  row: Setting;
  filters: NoFilters;
  id: string;
  update: SettingUpdate;
  batch: Pick<BatchInput<never, SettingUpdate & { id: string }, never>, 'update'>;
}

export type SettingQuery = Query<SettingTypes>;

export function settings(connection: Connection, group: string): SettingQuery {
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

interface PaymentGatewayTypes {
  row: PaymentGateway;
  filters: NoFilters;
  id: string;
  update: PaymentGatewayUpdate;
}

export type PaymentGatewayQuery = Query<PaymentGatewayTypes>;

export function paymentGateways(connection: Connection): PaymentGatewayQuery {
  return restQuery<PaymentGatewayTypes>(connection, {
    name: 'paymentGateways',
    path: 'payment_gateways',
    schema: paymentGatewaySchema,
    id: 'text',
    paged: false,
    update: paymentGatewayUpdateSchema,
  });
}
