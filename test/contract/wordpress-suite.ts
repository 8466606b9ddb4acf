import { AuthError, ConfigError, WordPress } from 'storewire';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const PNG = Uint8Array.from(
  atob('iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=='),
  (character) => character.charCodeAt(0),
);

const idsOf = (rows) => rows.map((row) => row.id);
const ids = async (query) => idsOf(await query.get());

/** What the WordPress client promises, on any site in Europe/Budapest. It removes all that it creates. */
export function wordpressSuite(getOptions) {
  const tag = `sw${crypto.randomUUID().slice(0, 8)}`;
  const made = [];
  let wp: any;
  let visitor: any;
  let me: any;
  let writer: any;
  let news: any;
  let local: any;
  let tea: any;
  let first: any;
  let second: any;
  let sticky: any;
  let draft: any;

  async function make(resource, input) {
    const row = await (resource === 'media' ? wp.media().upload(input) : wp[resource]().create(input));
    made.push([resource, row.id]);
    return row;
  }
  const post = (name, input) => make('posts', { title: `${tag} ${name}`, status: 'publish', ...input });
  const ours = () => wp.posts().search(tag);

  beforeAll(async () => {
    const { username, appPassword, ...site } = { ...getOptions(), rateLimit: false, validation: 'strict' };
    wp = new WordPress({ ...site, username, appPassword });
    visitor = new WordPress(site);
    me = await wp.users().me();
    writer = await make('users', {
      username: tag,
      email: `${tag}@example.com`,
      password: crypto.randomUUID(),
      roles: ['author'],
    });
    news = await make('categories', { name: `${tag} news` });
    local = await make('categories', { name: `${tag} local`, parent: news.id });
    tea = await make('tags', { name: `${tag} tea` });
    first = await post('b', {
      date: '2020-01-10T12:00:00',
      categories: [news.id],
      content: '<!-- wp:paragraph --><p>It\'s "here"</p><!-- /wp:paragraph -->',
    });
    sticky = await post('c', { date: '2020-01-30T12:00:00', sticky: true, categories: [local.id] });
    second = await post('a', {
      date: new Date('2020-01-20T11:00:00.400Z'),
      tags: [tea.id],
      author: writer.id,
      format: 'aside',
    });
    draft = await post('d', { status: 'draft' });
  });

  afterAll(async () => {
    for (const [resource, id] of made.reverse()) {
      await wp[resource]().delete(id, { force: true, ...(resource === 'users' && { reassign: me.id }) });
    }
  });

  describe('posts', () => {
    it('lists the newest id first, and leaves a sticky post in its place', async () => {
      expect(await ids(ours())).toEqual(idsOf([second, sticky, first]));
      expect(await ids(wp.posts().where('include', idsOf([first, second])))).toEqual(idsOf([second, first]));
      expect(await ours().count()).toBe(3);
      expect(await ours().paginate(2, 2)).toMatchObject({ data: [{ id: first.id }], total: 3, hasNext: false });
      expect(await ours().paginate(2, 9)).toMatchObject({ data: [], total: 3 });
    });

    it('honours each filter', async () => {
      const cases = [
        [ours().category(news.slug), [first]],
        [ours().category([news.id, local.slug]), [sticky, first]],
        [ours().where('categories_exclude', news.slug), [second, sticky]],
        [ours().tag(tea.slug), [second]],
        [ours().where('tags_exclude', tea.id), [sticky, first]],
        [ours().category(news.slug).tag(tea.slug), []],
        [ours().category(news.slug).tag(tea.slug).where('tax_relation', 'OR'), [second, first]],
        [wp.posts().slug([first.slug, second.slug]), [second, first]],
        [wp.posts().slug(`${first.slug} ${second.slug}`), []],
        [ours().where('author', writer.id), [second]],
        [ours().where('author_exclude', writer.id), [sticky, first]],
        [ours().where('exclude', second.id), [sticky, first]],
        [ours().where('status', 'draft'), [draft]],
        [ours().where('status', 'any'), [draft, second, sticky, first]],
        [ours().where('sticky', true), [sticky]],
        [ours().where('sticky', false), [second, first]],
        [ours().where('format', 'aside'), [second]],
        [ours().where('search_columns', 'post_content'), []],
        [ours().where('search_semantics', 'exact'), []],
      ];
      for (const [query, rows] of cases) expect(await ids(query), query.toRequest().url).toEqual(idsOf(rows));
    });

    it('honours both filters of a pair, where WordPress obeys one', async () => {
      expect(
        await ids(
          ours()
            .where('sticky', false)
            .where('include', idsOf([first, sticky])),
        ),
      ).toEqual([first.id]);
      expect(await ids(ours().where('sticky', true).where('exclude', sticky.id))).toEqual([]);
      expect(await ids(ours().where('sticky', true).where('exclude', first.id))).toEqual([sticky.id]);
      expect(await ids(ours().where('author', [writer.id]).where('author_exclude', 999_999))).toEqual([second.id]);
      expect(
        await ids(
          ours()
            .where('include', idsOf([first, second]))
            .where('exclude', first.id),
        ),
      ).toEqual([second.id]);
    });

    it('refuses a slug that names no category', async () => {
      await expect(ours().category(`${tag}-none`).get()).rejects.toThrow(ConfigError);
    });

    it('honours each sort', async () => {
      expect(await ids(ours().orderBy('id'))).toEqual(idsOf([first, sticky, second]));
      expect(await ids(ours().orderBy('date', 'desc'))).toEqual(idsOf([sticky, second, first]));
      expect(await ids(ours().orderBy('modified'))).toEqual(idsOf([first, second, sticky]));
      expect(await ids(ours().orderBy('title'))).toEqual(idsOf([second, first, sticky]));
      expect(await ids(ours().orderBy('slug'))).toEqual(idsOf([second, first, sticky]));
      expect((await ours().orderBy('author', 'desc').first()).id).toBe(second.id);
      const chosen = [sticky, first, second];
      expect(await ids(wp.posts().where('include', idsOf(chosen)).orderBy('include'))).toEqual(idsOf(chosen));
      const slugs = chosen.map((row) => row.slug);
      expect(await ids(wp.posts().slug(slugs).orderBy('include_slugs'))).toEqual(idsOf(chosen));
    });

    it('includes a lower date bound and excludes an upper one, as local time and as an instant', async () => {
      expect(second).toMatchObject({ date: '2020-01-20T12:00:00', date_gmt: '2020-01-20T11:00:00Z' });
      for (const time of [second.date, second.date_gmt, new Date(second.date_gmt)]) {
        expect(await ids(ours().after(time))).toEqual(idsOf([second, sticky]));
        expect(await ids(ours().before(time))).toEqual([first.id]);
        expect(await ids(ours().modifiedAfter(time))).toEqual(idsOf([second, sticky]));
        expect(await ids(ours().modifiedBefore(time))).toEqual([first.id]);
      }
    });

    it('finds a draft by its dates', async () => {
      const drafts = ours().where('status', 'draft');
      expect(await ids(drafts.after(draft.date_gmt).modifiedAfter(draft.modified_gmt))).toEqual([draft.id]);
      expect(await ids(drafts.before(draft.date_gmt))).toEqual([]);
    });

    it('embeds related rows, also beside select', async () => {
      const one = wp.posts().slug(second.slug);
      const { _embedded } = await one.embed().first();
      expect(_embedded.author[0].id).toBe(writer.id);
      expect(idsOf(_embedded['wp:term'].flat())).toContain(tea.id);
      const selected = await one.embed('author').select('slug', '_embedded').first();
      expect(Object.keys(selected)).toEqual(['slug', '_embedded']);
      expect(Object.keys(selected._embedded)).toEqual(['author']);
      expect((await wp.posts().select('_embedded').find(second.id))._embedded.author[0].id).toBe(writer.id);
    });

    it('writes a row back without harming its blocks', async () => {
      const row = await post('edited', { status: 'draft', content: first.content.raw, excerpt: 'Short' });
      for (const context of ['view', 'edit']) {
        const read = await wp.posts().where('context', context).embed().find(row.id);
        const saved = await wp.posts().update(row.id, { ...read, title: `Edited in ${context}` });
        expect(saved).toMatchObject({
          title: { raw: `Edited in ${context}` },
          content: { raw: first.content.raw },
          excerpt: { raw: 'Short' },
        });
      }
      expect((await wp.posts().update(row.id, { title: { raw: '' } })).title.raw).toBe('');
    });

    it('says that a post is saved though a custom field is refused', async () => {
      const { id } = await make('posts', { title: 'Before' });
      await expect(wp.posts().update(id, { title: 'After', meta: { footnotes: 5 } })).rejects.toMatchObject({
        status: 400,
        outcomeUnknown: true,
      });
      expect((await wp.posts().find(id)).title.rendered).toBe('After');
    });

    it('moves a post to the trash unless forced', async () => {
      const { id } = await wp.posts().create({ title: 'Short-lived' });
      expect((await wp.posts().delete(id)).status).toBe('trash');
      expect((await wp.posts().delete(id, { force: true })).id).toBe(id);
      expect(await wp.posts().find(id)).toBeNull();
    });
  });

  it('filters and sorts pages', async () => {
    const page = (name, input) => make('pages', { title: `${tag} ${name}`, status: 'publish', ...input });
    const top = await page('top', { menu_order: 5 });
    const child = await page('child', { parent: top.id });
    const pages = wp.pages().search(tag);
    expect(await ids(pages.where('parent', top.id))).toEqual([child.id]);
    expect(await ids(pages.where('parent', 0))).toEqual([top.id]);
    expect(await ids(pages.where('parent_exclude', top.id))).toEqual([top.id]);
    expect(await ids(pages.where('parent', [0, top.id]).where('parent_exclude', 0))).toEqual([child.id]);
    expect(await ids(pages.where('menu_order', 0))).toEqual([child.id]);
    expect(await ids(pages.orderBy('menu_order'))).toEqual([child.id, top.id]);
    expect(await ids(pages.orderBy('parent'))).toEqual([top.id, child.id]);
    expect(
      (await wp.pages().update(child.id, { ...(await wp.pages().find(child.id)), menu_order: 2 })).menu_order,
    ).toBe(2);
  });

  describe('terms', () => {
    it('pages categories, which ignore an offset, and tags', async () => {
      const categories = wp.categories().search(tag);
      expect(await categories.paginate(1, 2)).toMatchObject({ data: [{ id: news.id }], total: 2 });
      const milk = await make('tags', { name: `${tag} milk` });
      expect(await wp.tags().search(tag).orderBy('id').paginate(1, 2)).toMatchObject({
        data: [{ id: milk.id }],
        total: 2,
      });
      expect(await ids(wp.tags().search(tag).where('hide_empty', true))).toEqual([tea.id]);
      expect(await ids(wp.tags().search(tag).orderBy('count'))).toEqual([milk.id, tea.id]);
    });

    it('filters and sorts categories', async () => {
      const categories = wp.categories().search(tag);
      expect(await ids(categories.where('parent', news.id))).toEqual([local.id]);
      expect(await ids(categories.where('parent', 0))).toEqual([news.id]);
      expect(await ids(categories.where('exclude', news.id))).toEqual([local.id]);
      expect(await ids(wp.categories().where('post', first.id))).toEqual([news.id]);
      expect(await ids(wp.categories().slug(local.slug))).toEqual([local.id]);
      expect(await ids(categories.orderBy('name', 'desc'))).toEqual([news.id, local.id]);
    });

    it('writes a term back, and says how to delete one', async () => {
      const term = await make('categories', { name: `Tea & ${tag.slice(2)}` });
      expect(await wp.categories().update(term.id, { ...term, description: 'Hot' })).toMatchObject({
        name: term.name,
        description: 'Hot',
      });
      await expect(wp.categories().delete(term.id)).rejects.toThrow('force: true');
    });
  });

  describe('media', () => {
    it('uploads under a name that no header could carry, with its fields', async () => {
      const file = await make('media', {
        file: PNG,
        filename: `${tag} "tű"; 写真.png`,
        alt_text: 'Őz & "co"',
        caption: 'A dot',
        post: first.id,
      });
      expect(decodeURI(file.source_url)).toContain(`/${tag}-tu-写真.png`);
      expect(file).toMatchObject({
        mime_type: 'image/png',
        alt_text: 'Őz & "co"',
        caption: { raw: 'A dot' },
        post: first.id,
      });
      expect(await wp.media().update(file.id, { ...file, post: null })).toMatchObject({
        post: null,
        alt_text: 'Őz & "co"',
      });
      const one = wp.media().where('include', file.id);
      expect(await ids(one.where('mime_type', 'image/png').where('media_type', 'image').where('parent', 0))).toEqual([
        file.id,
      ]);
      expect(await ids(one.where('mime_type', 'image/jpeg').where('media_type', 'image'))).toEqual([]);
      expect(await ids(one.where('media_type', 'video'))).toEqual([]);
      await expect(one.where('mime_type', 'image/jpg').get()).rejects.toThrow('ignores the MIME type');
    });

    it('neither lists nor counts a file that is hidden from a visitor', async () => {
      const shown = await make('media', { file: new File([PNG], `${tag}-shown.png`), post: second.id });
      await make('media', { file: PNG, filename: `${tag}-hidden.png`, post: draft.id });
      const files = visitor.media().where('parent', [second.id, draft.id]);
      expect(await ids(files)).toEqual([shown.id]);
      expect((await files.first()).id).toBe(shown.id);
      expect(await files.count()).toBe(1);
    });
  });

  it('filters comments, and writes one back', async () => {
    const guest = { post: first.id, author_name: 'Sample Guest', author_email: `${tag}-guest@example.com` };
    const top = await make('comments', {
      ...guest,
      content: `${tag} top`,
      date: '2020-02-02T10:00:00',
      status: 'approved',
    });
    const reply = await make('comments', {
      post: first.id,
      parent: top.id,
      content: `${tag} reply`,
      date: '2020-02-01T10:00:00',
    });
    const comments = wp.comments().where('post', first.id);
    expect(await ids(comments.where('status', 'approved'))).toEqual([reply.id, top.id]);
    expect(await ids(comments.where('parent', top.id))).toEqual([reply.id]);
    expect(await ids(comments.where('parent_exclude', top.id))).toEqual([top.id]);
    expect(await ids(comments.where('author', me.id))).toEqual([reply.id]);
    expect(await ids(comments.where('author_email', guest.author_email))).toEqual([top.id]);
    expect(await ids(comments.search('reply'))).toEqual([reply.id]);
    expect(await ids(comments.after(top.date_gmt))).toEqual([top.id]);
    expect(await ids(comments.before(top.date))).toEqual([reply.id]);
    expect(await ids(comments.orderBy('date', 'desc'))).toEqual([top.id, reply.id]);
    expect(idsOf((await comments.paginate(1, 2)).data)).toEqual([top.id]);
    expect(await wp.comments().update(top.id, { ...top, status: 'hold' })).toMatchObject({
      status: 'hold',
      content: { raw: `${tag} top` },
    });
    expect(await ids(comments.where('status', 'hold'))).toEqual([top.id]);
    expect(await ids(comments.where('status', 'all'))).toEqual([reply.id, top.id]);
  });

  it('filters users, and writes one back', async () => {
    const both = wp.users().where('include', [me.id, writer.id]);
    expect(await ids(both.where('roles', 'author'))).toEqual([writer.id]);
    expect(await ids(both.where('capabilities', 'manage_options'))).toEqual([me.id]);
    expect(await ids(wp.users().search(tag))).toEqual([writer.id]);
    expect(await ids(wp.users().slug(writer.slug).where('has_published_posts', true))).toEqual([writer.id]);
    expect(idsOf((await both.paginate(1, 2)).data)).toEqual([me.id]);
    const read = await wp.users().where('context', 'edit').find(writer.id);
    expect(read.registered_date).toMatch(/Z$/);
    expect(await wp.users().update(writer.id, { ...read, first_name: 'Sample' })).toMatchObject({
      first_name: 'Sample',
      roles: ['author'],
    });
  });

  describe('access', () => {
    it('shows a visitor the published posts, and says how to see the rest', async () => {
      expect(await ids(visitor.posts().search(tag))).toEqual(idsOf([second, sticky, first]));
      await expect(visitor.posts().find(draft.id)).rejects.toThrow(AuthError);
      await expect(visitor.posts().where('status', 'draft').get()).rejects.toThrow('Pass username and appPassword');
    });

    it('refuses a wrong password, even on a public list', async () => {
      const wrong = new WordPress({ ...getOptions(), appPassword: 'aaaa bbbb cccc dddd eeee ffff' });
      await expect(wrong.posts().get()).rejects.toMatchObject({ name: 'AuthError', code: 'incorrect_password' });
    });

    it('notices credentials that never reach WordPress', async () => {
      const { fetch: send = fetch, ...options } = getOptions();
      const stripping = (url, init) => {
        const headers = new Headers(init.headers);
        headers.delete('authorization');
        return send(url, { ...init, headers });
      };
      await expect(new WordPress({ ...options, fetch: stripping }).posts().get()).rejects.toThrow(
        'may strip the Authorization header',
      );
    });

    it('reads and writes through rest_route, with the method overridden', async () => {
      const plain = new WordPress({ ...getOptions(), apiPath: '?rest_route=', methodOverride: true });
      expect(await ids(plain.posts().search(tag).category(news.slug))).toEqual([first.id]);
      const { id } = await plain.tags().create({ name: `${tag} plain` });
      expect((await plain.tags().update(id, { description: 'Plain' })).description).toBe('Plain');
      await plain.tags().delete(id, { force: true });
      expect(await plain.tags().find(id)).toBeNull();
      expect(await plain.timeZone()).toBe('Europe/Budapest');
    });
  });
}
