import { hmac, toBase64 } from '../../../core/crypto.js';
import { unescapeHtml } from '../../../core/html.js';
import { present } from '../rest/render.js';
import type { Notify } from '../rest/verbs.js';
import type { Row, State } from '../state.js';

type Deliver = (request: Request) => unknown;

interface Outbox {
  readonly notify: Notify;
  /** Hands over what one API request has caused, in order. */
  flush(): Promise<void>;
}

export function createOutbox(state: State, deliver: Deliver | undefined): Outbox {
  const waiting: { webhook: Row; body: string; home: string }[] = [];

  async function toRequest(webhook: Row, body: string, home: string): Promise<Request> {
    const [resource, event] = webhook.topic.split('.');
    const headers = {
      'content-type': 'application/json',
      'x-wc-webhook-source': `${home}/`,
      'x-wc-webhook-topic': webhook.topic,
      'x-wc-webhook-resource': resource,
      'x-wc-webhook-event': event,
      'x-wc-webhook-signature': toBase64(await hmac('SHA-256', unescapeHtml(webhook.secret), body)),
      'x-wc-webhook-id': String(webhook.id),
      // As on a real shop, the deliveries of one second share it.
      'x-wc-webhook-delivery-id': `${webhook.id}-${state.now()}`,
    };
    return new Request(webhook.delivery_url, { method: 'POST', headers, body });
  }

  return {
    notify(collection, event, row, { home }) {
      if (!deliver) return;
      for (const webhook of state.webhooks.where('topic', `${collection.topic}.${event}`)) {
        if (webhook.status !== 'active') continue;
        const payload =
          event === 'deleted'
            ? { id: row.id }
            : present(state, collection, row, { home, signedIn: true, query: {}, body: {} });
        waiting.push({ webhook, home, body: JSON.stringify(payload) });
      }
    },
    async flush() {
      for (const { webhook, body, home } of waiting) {
        try {
          await deliver?.(await toRequest(webhook, body, home));
        } catch {
          // A shop never resends a failed delivery, and the write that caused it still succeeds.
        }
      }
    },
  };
}
