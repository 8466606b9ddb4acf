export { WordPress, type WordPressOptions } from './client.js';
export type { WpCommentQuery } from './resources/comments.js';
export type { WpMediaQuery } from './resources/media.js';
export type { WpPageQuery, WpPostQuery } from './resources/posts.js';
export type { WpCategoryQuery, WpTagQuery } from './resources/terms.js';
export type { WpUserQuery } from './resources/users.js';
export { type WpComment, type WpCommentInput, type WpCommentStatus, wpCommentSchema } from './schemas/comment.js';
export type { WpProtectedText, WpText, WpTextInput } from './schemas/common.js';
export type { WpEmbedded, WpMediaDetails } from './schemas/embedded.js';
export {
  type WpMedia,
  type WpMediaInput,
  type WpPage,
  type WpPageInput,
  type WpPost,
  type WpPostFormat,
  type WpPostInput,
  type WpPostStatus,
  wpMediaSchema,
  wpPageSchema,
  wpPostSchema,
} from './schemas/post.js';
export {
  type WpCategory,
  type WpCategoryInput,
  type WpTag,
  type WpTagInput,
  wpCategorySchema,
  wpTagSchema,
} from './schemas/term.js';
export { type WpUser, type WpUserInput, wpUserSchema } from './schemas/user.js';
export type { WpUploadInput } from './upload.js';
