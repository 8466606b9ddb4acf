import type { CallOptions } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { internalsOf, rowReader, signalOf } from '../../query/internals.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { numericId, type Resource } from '../../wordpress/rest/resource.js';
import { deleteOptions, type PermanentDeleteOptions } from '../inputs/common.js';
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
import type { NoFilters } from './types.js';

interface ShippingZoneTypes {
  row: ShippingZone;
  filters: NoFilters;
  id: number;
  create: ShippingZoneInput;
  update: Partial<ShippingZoneInput>;
  delete: PermanentDeleteOptions;
  methods: {
    locations(zoneId: number): ShippingZoneLocationQuery;
    methods(zoneId: number): ShippingZoneMethodQuery;
  };
}

export type ShippingZoneQuery = Query<ShippingZoneTypes>;

const NAME = 'shippingZones';

export function shippingZones(connection: Connection): ShippingZoneQuery {
  const pathOf = (zoneId: number): string => `shipping/zones/${numericId(NAME, zoneId, 0)}`;
  const resource: Resource = {
    name: NAME,
    path: 'shipping/zones',
    schema: shippingZoneSchema,
    id: 'number-or-zero',
    paged: false,
    ...shippingZoneInputs,
    delete: deleteOptions,
  };
  return restQuery<ShippingZoneTypes>(connection, resource, {
    locations: (zoneId) => zoneLocations(connection, `${pathOf(zoneId)}/locations`),
    methods: (zoneId) => zoneMethods(connection, `${pathOf(zoneId)}/methods`),
  });
}

interface ZoneLocationTypes {
  row: ShippingZoneLocation;
  filters: NoFilters;
  methods: {
    /** Sets the whole list. `type` is `country` unless given. */
    replace(locations: readonly ShippingZoneLocationInput[], options?: CallOptions): Promise<ShippingZoneLocation[]>;
  };
}

export type ShippingZoneLocationQuery = Query<ZoneLocationTypes>;

function zoneLocations(connection: Connection, path: string): ShippingZoneLocationQuery {
  const resource: Resource = { name: NAME, path, schema: shippingZoneLocationSchema, id: 'none', paged: false };
  return restQuery<ZoneLocationTypes>(connection, resource, {
    async replace(locations, options) {
      const body = parseInput(zoneLocationsSchema(), locations, 'locations.replace()');
      const request = connection.to('PUT', path, { body, expect: 'list', signal: signalOf(options) });
      const read = rowReader(internalsOf(zoneLocations(connection, path)));
      return connection.api.write(request, [NAME], (reply) => (reply.body as unknown[]).map(read));
    },
  });
}

interface ZoneMethodTypes {
  row: ShippingZoneMethod;
  filters: NoFilters;
  id: number;
  create: ShippingZoneMethodInput;
  update: ShippingZoneMethodUpdate;
  delete: PermanentDeleteOptions;
}

export type ShippingZoneMethodQuery = Query<ZoneMethodTypes>;

function zoneMethods(connection: Connection, path: string): ShippingZoneMethodQuery {
  return restQuery<ZoneMethodTypes>(connection, {
    name: NAME,
    path,
    schema: shippingZoneMethodSchema,
    paged: false,
    create: zoneMethodInputSchema,
    update: zoneMethodUpdateSchema,
    delete: deleteOptions,
  });
}

interface ShippingMethodTypes {
  row: ShippingMethod;
  filters: NoFilters;
  id: string;
}

export type ShippingMethodQuery = Query<ShippingMethodTypes>;

export function shippingMethods(connection: Connection): ShippingMethodQuery {
  return restQuery<ShippingMethodTypes>(connection, {
    name: 'shippingMethods',
    path: 'shipping_methods',
    schema: shippingMethodSchema,
    id: 'text',
    paged: false,
  });
}
