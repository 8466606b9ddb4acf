/** The checkout saves a cart as an order long before anyone buys it. */
export const DRAFT_STATUSES: readonly string[] = ['checkout-draft', 'auto-draft'];
