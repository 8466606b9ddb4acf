import { isRecord } from '../core/values.js';
import type { Advice } from './rest/errors.js';
import { NOT_SIGNED_IN } from './sign-in.js';

const ADVICE: Readonly<Record<string, string>> = {
  incorrect_password:
    'appPassword must be an application password, from Users > Profile; the password of the login form does not work.',
  invalid_username: 'username is the login name or email of a WordPress user. WooCommerce keys do not work here.',
  application_passwords_disabled: 'They need https, and security plugins can turn them off.',
  rest_upload_no_data: "The file is probably larger than PHP's post_max_size.",
  rest_upload_file_too_big: "Raise the site's upload limit, or send a smaller file.",
  rest_invalid_stored_value: 'Leave that key out of meta.',
  term_exists: 'details.term_id is the id of the existing one.',
};

const UNSEEN_CREDENTIALS =
  "The site took this request for a visitor's, although it carried credentials. The web server may strip the Authorization header, or application passwords are off: they need https, and at least one must exist.";

export function adviseOnWordPress(hasCredentials: boolean): Advice {
  const signIn = hasCredentials ? UNSEEN_CREDENTIALS : 'Pass username and appPassword.';
  return (code, status, details) => {
    if (Object.hasOwn(ADVICE, code)) return ADVICE[code];
    // A status that only editors may list is refused with 400, and the real status lies inside.
    const inner = isRecord(details.details) && isRecord(details.details.status) ? details.details.status.data : {};
    const meant = (isRecord(inner) && inner.status) || status;
    if (code === NOT_SIGNED_IN || (meant === 401 && code.startsWith('rest_'))) return signIn;
    return meant === 403 && /^rest_(?:user_)?(?:cannot|forbidden|invalid_param)/.test(code)
      ? "The user's role does not allow this."
      : undefined;
  };
}
