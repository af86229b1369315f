// What `Fixture.Switch` can turn on in the fixture site. To try one by hand, set FIXTURE_SWITCH.

const named = (prefix: string, ...bugs: string[]) => bugs.map((bug) => `${prefix}-${bug}`);

/** By the flow whose test has to catch them. No other flow's failure counts. */
// biome-ignore format: a line for each flow
export const BUGS: Record<string, string[]> = {
  "desk-products-create": named("products-create", "saves-nothing", "twice", "drops-field", "drops-checkbox", "drops-unshown-field", "swaps-fields", "cuts-text", "wrong-number"),
  "desk-products-invalid": named("products", "validation-off", "validation-misses-field", "errors-swapped"),
  "desk-products-edit": named("products-update", "saves-nothing", "inserts", "wrong-record", "ignores-field", "keeps-checkbox"),
  "desk-products-delete": named("products-delete", "nothing", "all", "wrong-record"),
  "desk-products-show": ["products-show-wrong-record"],
  "desk-products-search": named("products-search", "ignored", "finds-nothing", "minds-case"),
  "desk-products-filter": named("products-filter", "ignored", "inverted"),
  "desk-products-sort": named("products-sort", "ignored", "backwards", "as-text"),
  "desk-products-page": named("products-page", "ignored", "overlaps"),
  "desk-posts-create": [...named("posts-create", "drops-field", "drops-checkbox", "swaps-fields"), "posts-save-leads-to-form"],
  "desk-posts-invalid": named("posts", "validation-misses-field", "errors-swapped"),
  "desk-posts-edit": named("posts-update", "saves-nothing", "wrong-record", "ignores-field", "wipes-field"),
  "desk-posts-delete": named("posts-delete", "nothing", "all", "wrong-record"),
  "desk-posts-publish": named("posts-publish", "nothing", "all"),
  "desk-posts-search": named("posts-search", "ignored", "inverted"),
  "desk-posts-sort": named("posts-sort", "ignored", "backwards"),
  "desk-posts-page": named("posts-page", "ignored", "skips"),
  "desk-posts-export": named("download", "shows-page", "wrong-name", "empty"),
  "desk-posts-invite": named("mail", "not-sent", "wrong-address"),
  "desk-tasks-complete": ["tasks-add-nothing", ...named("tasks-complete", "nothing", "wrong-record", "not-stored")],
  "desk-tasks-star": named("tasks-star", "nothing", "all"),
  "desk-tasks-raise": named("tasks-raise", "nothing", "lowers"),
  "desk-tasks-postpone": named("tasks-postpone", "nothing", "all"),
  "desk-tasks-clear": ["tasks-clear-all"],
  "log-in-and-stay": ["log-in-keeps-no-session"],
  "log-out-from-static-page": ["log-out-keeps-session"],
};

/** No test may fail under any of these. */
export const HARMLESS = [
  "other-classes",
  "wrappers",
  "wrapped-text",
  "column-order",
  "one-more-row-first",
  "one-more-row-last",
];
