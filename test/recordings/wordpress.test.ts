import {
  WordPress,
  wpCategorySchema,
  wpCommentSchema,
  wpMediaSchema,
  wpPageSchema,
  wpPostSchema,
  wpTagSchema,
  wpUserSchema,
} from 'storewire';
import { describe, expect, it } from 'vitest';
import { json, scripted } from '../support/http.js';
import { load, namesIn } from './recordings.js';

const client = (fetch) => new WordPress({ url: 'https://shop.example', fetch, rateLimit: false, validation: 'strict' });

const SCHEMAS = {
  posts: wpPostSchema,
  pages: wpPageSchema,
  categories: wpCategorySchema,
  tags: wpTagSchema,
  media: wpMediaSchema,
  users: wpUserSchema,
  comments: wpCommentSchema,
};

/** The only changes that reading may make to what the site sent. */
function normalised(row) {
  const reviver = (key, value) => {
    if (key.endsWith('_gmt')) return `${value}Z`;
    return key === 'meta' && Array.isArray(value) ? {} : value;
  };
  return JSON.parse(JSON.stringify(row), reviver);
}

it.each(namesIn('replies/wp'))('reads %s strictly and loses nothing', async (file) => {
  const [resource] = file.split('.');
  const rows = [load(`replies/wp/${file}.json`).body].flat();
  expect(rows.length).toBeGreaterThan(0);
  for (const row of rows) {
    expect(
      await client(scripted(json(row)))
        [resource]()
        .find(row.id),
    ).toEqual(normalised(row));
    expect(SCHEMAS[resource]().parse(row)).toEqual(normalised(row));
  }
});

describe.each(namesIn('schemas').length > 0 ? Object.keys(SCHEMAS) : [])('%s', (resource) => {
  const { schema, endpoints } = load(`schemas/wp-${resource}.json`);
  const { args } = endpoints[0];
  const query = client(scripted(json({ id: 1 })))[resource]();
  /** A refusal lists everything that would have been accepted. */
  function accepted(act, pattern) {
    try {
      act();
    } catch (error) {
      return pattern.exec(error.message)[1].split(', ');
    }
  }

  it('has every readable field, and no other', () => {
    const readable = Object.keys(schema.properties).filter((name) => schema.properties[name].context.length > 0);
    expect(
      Object.keys(SCHEMAS[resource]().shape)
        .filter((name) => !name.startsWith('_'))
        .sort(),
    ).toEqual(readable.sort());
  });

  it('has every list argument as a filter, and no other', () => {
    const filters = accepted(() => query.where('?', 1), /Its filters are (.*?)\./);
    // The client keeps sticky posts in their place, so that pages join up.
    const ours = ['page', 'per_page', 'offset', 'order', 'orderby', 'ignore_sticky'];
    const shaping = ['_embed', 'password'];
    expect(filters.filter((name) => !shaping.includes(name)).sort()).toEqual(
      Object.keys(args)
        .filter((name) => ![...ours, ...shaping].includes(name))
        .sort(),
    );
  });

  it('has every sort that can differ between rows, and no other', () => {
    const sorts = args.orderby.enum.filter((name) => !(resource === 'posts' && name === 'parent'));
    expect(accepted(() => query.orderBy('?'), /one of (.*), but/).sort()).toEqual(sorts.sort());
  });

  it('sends no read-only field back', async () => {
    const readOnly = Object.keys(schema.properties).filter((name) => schema.properties[name].readonly);
    const fetch = scripted(json({ id: 1 }));
    await client(fetch)
      [resource]()
      .update(1, Object.fromEntries(readOnly.map((name) => [name, 1])));
    expect(fetch.calls[0].body).toEqual({});
  });
});

it.each([
  ['wp-with-woo-key', 'AuthError'],
  ['wp-category-slug', 'ApiError'],
  ['wp-page-past-end', 'ApiError'],
])('reads the error %s', async (file, name) => {
  const { body, status } = load(`replies/errors/${file}.json`);
  await expect(
    client(scripted(json(body, status)))
      .posts()
      .get(),
  ).rejects.toMatchObject({ name, status, code: body.code });
});
