import { Refusal } from '../rest/errors.js';
import { withLocalDates } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { addMedia, sourceUrl } from '../wp/media.js';

/** An image by its id in the media library. One given by `src` is added there, without being downloaded, unless its name says that it is no image. */
export function attachImage(state: State, { id, src, name, alt }: Row, errorCode: string): Row {
  const file = String(src ?? '')
    .replace(/[?#].*/s, '')
    .split('/')
    .at(-1);
  if (!id && /\.(?:txt|csv|pdf|zip|html?)$/i.test(file ?? ''))
    throw new Refusal(400, errorCode.replace('invalid_image_id', 'image_upload_error'), 'Invalid image: not allowed.');
  const media = id ? state.posts.get(id) : file ? addMedia(state, file) : undefined;
  if (media?.type !== 'attachment') throw new Refusal(400, errorCode, `#${id} is an invalid image ID.`);
  if (name) state.posts.put({ ...media, title: name });
  const { date_gmt: date_created_gmt, modified_gmt: date_modified_gmt } = media;
  return withLocalDates(
    {
      id: media.id,
      date_created_gmt,
      date_modified_gmt,
      src: sourceUrl(media, state.home),
      name: name ?? media.title,
      alt: alt ?? media.alt_text,
    },
    state,
  );
}
