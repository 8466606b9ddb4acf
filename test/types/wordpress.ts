import type { WordPress, WpCategory, WpMedia, WpPost, WpUser } from 'storewire';
import { expectTypeOf } from 'vitest';

declare const wp: WordPress;

const post = await wp.posts().where('status', 'publish').category('news').tag([1, 'tea']).slug('hello').embed().first();
expectTypeOf(post).toEqualTypeOf<WpPost | null>();
expectTypeOf(await wp.posts().select('id', 'slug').after('2026-01-01').get()).toEqualTypeOf<
  Pick<WpPost, 'id' | 'slug'>[]
>();
expectTypeOf(post?._embedded?.['wp:featuredmedia']?.[0]?.source_url).toEqualTypeOf<string | undefined>();
expectTypeOf(await wp.categories().create({ name: 'News' })).toEqualTypeOf<WpCategory>();
expectTypeOf(await wp.media().upload({ file: new Blob([]), filename: 'a.png' })).toEqualTypeOf<WpMedia>();
expectTypeOf(await wp.users().me()).toEqualTypeOf<WpUser>();
expectTypeOf(wp.platform).toEqualTypeOf<'wordpress'>();

// Every row can be written back.
await wp.posts().update(1, { ...(await wp.posts().findOrFail(1)), date: new Date() });
await wp.pages().update(1, await wp.pages().findOrFail(1));
await wp.media().update(1, await wp.media().findOrFail(1));
await wp.categories().update(1, await wp.categories().findOrFail(1));
await wp.users().update(1, await wp.users().findOrFail(1));
await wp.comments().update(1, await wp.comments().findOrFail(1));

// @ts-expect-error: pages have no categories
wp.pages().category('news');
// @ts-expect-error: tags have no dates
wp.tags().after('2026-01-01');
// @ts-expect-error: comments keep no time of change
wp.comments().modifiedAfter('2026-01-01');
// @ts-expect-error: files come through upload()
wp.media().create({});
// @ts-expect-error: not a filter
wp.posts().where('category', 'news');
// @ts-expect-error: not a field
wp.posts().create({ titel: 'Hello' });
// @ts-expect-error: a title is text
wp.posts().create({ title: 5 });
// @ts-expect-error: a tag needs a name
wp.tags().create({ slug: 'tea' });
// @ts-expect-error: someone must inherit the posts
wp.users().delete(3, { force: true });
// @ts-expect-error: read-only
wp.url = 'https://other.example';
