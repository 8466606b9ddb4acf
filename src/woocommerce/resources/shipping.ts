import { signalOf } from '../../core/call-options.js';
import type { CallOptions } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { show } from '../../core/values.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import { sameScalar } from '../../query/same-value.js';
import type { Query } from '../../query/types.js';
import { compareWithReply } from '../../wordpress/rest/compare.js';
import { defineResource, ownMethods } from '../../wordpress/rest/query.js';
import { numericId } from '../../wordpress/rest/resource.js';
import { type PermanentDeleteOptions, permanentDeleteOptions } from '../inputs/common.js';
import {
  type ShippingZoneInput,
  type ShippingZoneLocationInput,
  type ShippingZoneMethodInput,
  type ShippingZoneMethodUpdate,
  shippingZoneInputs,
  zoneLocationsSchema,
  zoneMethodInputSchema,
  zoneMethodUpdateSchema,
} from '../inputs/configuration.js';
import {
  type ShippingMethod,
  type ShippingZone,
  type ShippingZoneLocation,
  type ShippingZoneMethod,
  shippingMethodSchema,
  shippingZoneLocationSchema,
  shippingZoneMethodSchema,
  shippingZoneSchema,
} from '../schemas/configuration.js';
import { compareMethod } from './comparisons.js';
import { explainRefusedSetting } from './refusals.js';

const NAME = 'shippingZones';

export interface ShippingZoneMethods {
  /** The places that one zone covers. */
  locations(zoneId: number): ShippingZoneLocationQuery;
  /** The ways of shipping that one zone offers. */
  methods(zoneId: number): ShippingZoneMethodQuery;
}

export const shippingZones = /* @__PURE__ */ defineResource(() => ({
  name: NAME,
  path: 'shipping/zones',
  schema: rowType<ShippingZone>(shippingZoneSchema),
  id: 'number-or-zero',
  paged: false,
  create: inputType<ShippingZoneInput>(shippingZoneInputs.create),
  update: inputType<Partial<ShippingZoneInput>>(shippingZoneInputs.update),
  afterWrite: [compareWithReply()],
  delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
  methods: ownMethods<ShippingZoneMethods>({
    locations: ({ connection }, zoneId) => zoneLocations(connection, numericId(NAME, zoneId, 0)),
    methods: ({ connection }, zoneId) => zoneMethods(connection, numericId(NAME, zoneId, 0)),
  }),
}));

interface ShippingZoneTypes extends TypesOf<typeof shippingZones> {}
/** What `woo.shippingZones()` returns. */
export type ShippingZoneQuery = Query<ShippingZoneTypes>;

export interface ShippingZoneLocationMethods {
  /** Sets the whole list. `type` is `country` unless given. */
  replace(locations: readonly ShippingZoneLocationInput[], options?: CallOptions): Promise<ShippingZoneLocation[]>;
}

export const zoneLocations = /* @__PURE__ */ defineResource(() => ({
  name: NAME,
  path: 'shipping/zones/{parent}/locations',
  schema: rowType<ShippingZoneLocation>(shippingZoneLocationSchema),
  id: 'none',
  paged: false,
  methods: ownMethods<ShippingZoneLocationMethods>({
    async replace({ query, connection, resource }, locations, options) {
      const body = parseInput(zoneLocationsSchema(), locations, 'locations.replace()');
      const request = connection.to('PUT', resource.path, { body, expect: 'list', signal: signalOf(options) });
      const read = query.rowReader({ fields: undefined, extension: undefined });
      return connection.api.write(request, [NAME], (reply) => {
        const saved = (reply.body as unknown[]).map(read) as ShippingZoneLocation[];
        for (const [index, { code, type = 'country' }] of body.entries()) {
          if (saved.some((held) => held.type === type && sameScalar(code, held.code))) continue;
          const message = `The shop did not take the ${type} ${show(code)} for zone ${resource.parent}: the reply lacks it.`;
          connection.api.settings.warn({ code: 'ignored_input', message, id: resource.parent, path: String(index) });
        }
        return saved;
      });
    },
  }),
}));

interface ShippingZoneLocationTypes extends TypesOf<typeof zoneLocations> {}
/** The places of one shipping zone. They have no ids, and are replaced all at once. */
export type ShippingZoneLocationQuery = Query<ShippingZoneLocationTypes>;

export const zoneMethods = /* @__PURE__ */ defineResource(() => ({
  name: NAME,
  path: 'shipping/zones/{parent}/methods',
  schema: rowType<ShippingZoneMethod>(shippingZoneMethodSchema),
  paged: false,
  create: inputType<ShippingZoneMethodInput>(zoneMethodInputSchema),
  update: inputType<ShippingZoneMethodUpdate>(zoneMethodUpdateSchema),
  afterWrite: [compareMethod()],
  onWriteError: [explainRefusedSetting],
  delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
}));

interface ShippingZoneMethodTypes extends TypesOf<typeof zoneMethods> {}
/** The ways of delivery that one shipping zone offers. */
export type ShippingZoneMethodQuery = Query<ShippingZoneMethodTypes>;

export const shippingMethods = /* @__PURE__ */ defineResource(() => ({
  name: 'shippingMethods',
  path: 'shipping_methods',
  schema: rowType<ShippingMethod>(shippingMethodSchema),
  id: 'text',
  paged: false,
}));

interface ShippingMethodTypes extends TypesOf<typeof shippingMethods> {}
/** What `woo.shippingMethods()` returns. Read only. */
export type ShippingMethodQuery = Query<ShippingMethodTypes>;
