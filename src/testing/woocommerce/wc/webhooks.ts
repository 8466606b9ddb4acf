import { choice, each } from '../rest/args.js';
import { ALL_VERBS, type Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { by, byText, dateFilters, idFilters, search, statusFilter } from '../rest/filters.js';
import { omit } from '../rest/render.js';
import type { State } from '../state.js';

const TOPIC =
  /^(?:(?:order|product|customer|coupon)\.(?:created|updated|deleted|restored)|action\.(?:woocommerce|wc)_\w+)$/;
const STATUSES = ['active', 'paused', 'disabled'];

/** What WordPress keeps of an address. */
function cleanUrl(url: string): string {
  const [, origin, rest = ''] = /^(\w+:\/\/[^/?#]*)(.*)$/s.exec(url) ?? [];
  return (
    origin +
    rest
      .replace(/["<>\\^`{}]|%0[ad]/gi, '')
      .replaceAll('[', '%5B')
      .replaceAll(']', '%5D')
  );
}

export function webhooks(state: State): Collection {
  const texts = ['name', 'topic', 'delivery_url', 'secret'];
  return {
    route: 'wc/v3/webhooks',
    table: state.webhooks,
    verbs: ALL_VERBS,
    missing: 'woocommerce_rest_shop_webhook_invalid_id',
    missingOnUpdate: 400,
    filters: {
      ...idFilters('both apply'),
      ...dateFilters(state, { created: 'date_created_gmt' }),
      search: search((webhook) => [webhook.name]),
      status: statusFilter(choice('all', ...STATUSES), 'all', []),
    },
    ignores: ['offset'],
    sorts: { id: by('id'), date: by('date_created_gmt'), title: byText('name') },
    defaultSort: ['date', 'desc'],
    fields: { ...each('string', texts), status: choice(...STATUSES) },
    required: ['topic', 'delivery_url'],
    blank: () => ({ ...each('', texts), status: 'active', date_created_gmt: state.now(), date_modified_gmt: null }),
    write(webhook) {
      if (!TOPIC.test(webhook.topic))
        throw new Refusal(400, 'woocommerce_rest_shop_webhook_invalid_topic', 'Webhook topic must be valid.');
      if (!/^https?:\/\/./.test(webhook.delivery_url) || !URL.canParse(webhook.delivery_url))
        throw new Refusal(
          400,
          'woocommerce_rest_shop_webhook_invalid_delivery_url',
          'Webhook delivery URL must be a valid URL.',
        );
      webhook.delivery_url = cleanUrl(webhook.delivery_url);
      webhook.name ||= `Webhook created on ${state.now()}`;
      webhook.secret ||= `sample-secret-${webhook.id}`;
    },
    unforced: 'refuse',
    view(webhook) {
      const [resource, event] = webhook.topic.split('.');
      const hook = resource === 'action' ? event : `woocommerce_${resource}_${event}`;
      return { ...omit(webhook, ['secret']), resource, event, hooks: [hook] };
    },
  };
}
