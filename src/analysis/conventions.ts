// Every heuristic based on English words or on the markup that Phoenix generates. Extend these to
// support another language or other conventions. The recorder cannot import this file, so secret
// field names are in recording/secrets/names.ts, and unstable names in selector/parts.

import pluralize from "pluralize";
import { wordsOfName } from "./names.ts";

/**
 * Matches any of these whole words in a name, path or text, with any separator: "log ?in" matches
 * `/users/log-in` and `logIn`, but not `/blog-index`. `pattern` is tested on the original text.
 */
function anyWord(words: string, pattern?: RegExp): Pick<RegExp, "test"> {
  const whole = new RegExp(`(^| )(${words})( |$)`);
  const spaced = (text: string) => text.replace(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/g, " ");
  return { test: (text) => whole.test(spaced(text).toLowerCase()) || !!pattern?.test(text) };
}

export const ACCOUNT = {
  /** A login's path, button or helper. */
  logIn: anyWord("(user|admin)?(log|sign) ?in|logins"),
  /** Also a login path, unless "session" means something else in the app. */
  session: /sessions?($|[/?])/i,
  /** A form that registers or sets a password, and only then posts to the login path. */
  logsInAfterwards: /[?&]_action=(registered|password[-_]updated)/,
  /** Button text that shows that a form with a password field is not a login form. */
  otherButton: anyWord(
    "regist[a-z]*|sign ?up|join|create|save|change|update|reset|delete|add|connect",
  ),
  logOut: anyWord("(log|sign) ?out"),
  /** The path of a form that sets a new password. */
  setsPassword: anyWord("regist[a-z]*|sign ?ups?|join|reset ?passwords?|(users|accounts) new"),
  /** The path of a form that emails an existing account. */
  recovers: anyWord("(password)?resets?|(reset|forgot|recover|confirm|unlock)[a-z]*"),
  /** The schema field that holds the login name. */
  loginField: (typed: string) => (typed.includes("@") ? "email" : "username"),
  // Names of a form's fields.
  password: anyWord("pass|[a-z]*pass(word|wd|phrase|code)[a-z]*"),
  newPassword: anyWord("new(pass[a-z]*)?"),
  currentPassword: anyWord("(current|old)(pass[a-z]*)?"),
  /** A field for the password of the user who is logged in. */
  ownPassword: /^((current|old|your)_?)?password$/i,
  identifier: /(email|username|login|name|user)\]?$/i,
  /** Unlike a plain "name", these only name an account. */
  loginName: anyWord("e ?mail|user ?name|login|phone", /(^|\[)user\]?$/),
  /** The one-time code field of a passwordless login. */
  loginCode: anyWord("code|otp|token|pin"),
  tooShortError: /least|short|minimum|characters?/i,
  /** A path that ends in an emailed token. The group is what comes before the token. */
  mailedLink: /^(.*(?:log[-_]?in|confirm|reset)[\w-]*\/)[\w-]{32,}$/,
};

/** What `phx.gen.auth` writes. */
export const GENERATED_AUTH = {
  /** The group is the schema's name. */
  logOutPath: /^\/(\w+)s\/log[-_]out$/,
  logInPath: "/users/log-in",
  logInFormId: /^login_form_(magic|password)$/,
  confirmationFormId: "confirmation_form",
  /** The default name of its schema. The functions below take that name. */
  account: "user",
  fields: {
    email: "email",
    password: "password",
    confirmation: "password_confirmation",
    hash: "hashed_password",
  },
  // Its test helpers.
  setUp: (account: string) => `register_and_log_in_${account}`,
  logIn: (account: string) => `log_in_${account}`,
  password: (account: string) => `valid_${account}_password`,
  setPassword: "set_password",
  fixture: (account: string) => `${account}_fixture`,
  scopeFixture: (account: string) => `${account}_scope_fixture`,
  /** The prefix of the fixture for an account whose email is not confirmed. */
  unconfirmed: "unconfirmed_",
  fixtures: (web: string) => `${web.replace(/(?<=\w)Web$|\.Web$/, "")}.AccountsFixtures`,
};

/** Names of LiveView events. */
export const EVENT = {
  creates: anyWord("(quick)?add(ed|item|row)?|created?|new|insert|duplicate|copy|clone"),
  /** A submit that changes no data, unless it also matches `saves`, like "create_filter". */
  queries: anyWord("(live)?(search|filter|sort)[a-z]*|find|query"),
  saves: anyWord("create|save", /^update.*order/i),
  /** A click on a tag or a category, which narrows a list. */
  chooses: anyWord("(click|select|pick)(ed)?|choose"),
  /** A change event that filters or searches, instead of only validating. */
  filters: anyWord("(search|filter)[a-z]*"),
  validates: /^validate/,
};

export const PATH = {
  mailbox: /^\/dev\/mailbox($|[/?])/,
  developmentOnly: /^\/dev\//,
  staticFile: /^\/((assets|fonts|images|uploads)\/.*\.\w+|favicon\.ico|robots\.txt)$/,
  editForm: /\/edit$/,
  /** A path up to a segment such as `current_season`. The group names a schema. */
  current: /^.*\/(?:current|active)[-_](\w+)/,
  /** The names of paging params, each with the values that ask for a page after the first. */
  paging: [
    {
      name: /^(?!.*per_page)(\w+_)?page(_?(no|num|number|index))?$/i,
      later: /^(?![01]$)(\d+|last)$/,
    },
    { name: /^(?!(tz|utc|time|timezone)_)(\w+_)?offset$/i, later: /^[1-9]/ },
    // `next` may also be a return URL, which `later` excludes.
    { name: /^((\w+_)?cursor|(starting_)?after(_id)?|page_token|next)$/i, later: /^(?!\/|http)./ },
  ],
  /** The last segment of the path of a form for a new record. */
  newForm: "new",
  /** The names for the root path and for a path that ends in an id. */
  home: "home",
  show: "show",
  /** Words before a number that is not a record's id: /page/2. */
  notRecords: /^(page|step|tab|v|version|api|archive|error|status)$/,
};

/** Naming conventions for records, in pages and schemas. */
export const RECORD = {
  /** The fields that name a record, best first. */
  nameFields: "name title subject label full_name display_name first_name username".split(" "),
  /** A person's name, in two fields. */
  firstName: "first_name",
  lastName: "last_name",
  /** The field that stands for a record in a path, in place of its id. */
  slug: "slug",
  /** The text of a link or a button that acts on a record, and so is not its name. */
  action:
    /^\W*((show|view|open|edit|delete|remove|details|more|read more|cancel|back|save|new|add)\W*$|(back to|edit|new) )/i,
  /** The DOM id of a form or a button that makes a record. */
  newForm: /(^|[-_])(new|add|create)($|[-_])/,
  removes: /delete|remove|destroy/i,
  /** An error flash about another user's record. */
  forbidden:
    /\byour own\b|\bowner\b|not (allowed|authori[sz]ed|permitted)|permission|unauthori[sz]ed/i,
  yes: /^(true|yes|on|[✓✔✅])$/i,
  no: /^(false|no|off|[✗✘❌])$/i,
  blank: /^(none|n\/a|no \w+|un(assigned|categori[sz]ed))$/i,
  /** A flag, state or date that lists often require before they show a record. */
  visible: /^(is_)?(published|active|visible|visibility|public|enabled|approved|confirmed)(_at)?$/,
  passwordHash: /^(hashed_password|password_(hash|digest)|encrypted_password)$/,
  /** An event that asks for more rows. */
  pages: anyWord("page|paginate|offset|after|cursor|more|next"),
  searches: /^(q|query|search|term|keywords?)$/i,
  longText: /body|description|notes|content|summary|text/,
  /** A foreign key to the account that a record belongs to. */
  owner: /^(user|owner|author|creator|created_by|account|admin|customer)_id$/,
  /** A join schema or association that gives an account access, then its highest roles. */
  membership: /member|participant|collaborator|access(es)?($|_)|(^|_)roles?$/,
  topRoles: ["owner", "admin"],
  /** A button that only non-members see. */
  joins: /^\W*(join|accept)\b/i,
  /** A flag that denies an account access. */
  barred: /banned|blocked|locked|suspended|disabled|deleted|guest/,
  /** An option that does not refer to a record. */
  noChoice: /^(all|any|none|new|other)$/i,
  savedFlash: /saved|created|updated|added/i,
  /** Fields that apps often normalize before storing them. */
  tidied: /email|username|login|handle|slug|phone|url|website|code|tags?$/,
  takenError: /already (been )?(taken|exists|in use|used)/i,
};

/** What the name of a field, param or function implies. */
export const NAMED = {
  email: /e_?mail/,
  password: /password/,
  url: anyWord("urls?|website|(perma)?links?|linkedin"),
  oneWord: /slug|username|handle|code|sku/,
  phone: /phone/,
  /** The usual names of the functions that create a record with this name. */
  makers: (name: string) => [name, `${name}_fixture`, `create_${name}`, `register_${name}`],
  /** How a label's words may be spelled in a field's name, without underscores. */
  fields: (name: string) => [
    name,
    `${name}id`,
    `is${name}`,
    `${name}on`,
    `${name}at`,
    `${name}date`,
  ],
  /** A route's param for a record. The groups of `post_slug` are "post" and "slug". */
  keyParam: /^(?:(.*)_)?(id|slug|uuid)$/,
  // These give "author" for `author_slug`, `author-name` and `current_author`.
  withoutSlug: (name: string) => name.replace(/_slug$/, ""),
  withoutName: (name: string) => name.replace(/[-_]name$/, ""),
  withoutCurrent: (name: string) => name.replace(/^current_/, ""),
  /** "admin" for the flag `is_admin`. */
  roleOfFlag: (name: string) => name.replace(/^is_/, ""),
  /** "publish" for the flag `is_published`. */
  verbOfFlag: (name: string) => name.replace(/^is_|e?d$/g, ""),
  /** A function's argument for a record's attributes. */
  attributes: /attr|param|override/,
};

/** Matched against a list step's event name, params, path and label. */
export const LIST = {
  sorts: anyWord("sort[a-z]*|(re)?order(by|ed|ing)?"),
  moves: anyWord("moved?|(re)?(order|position)(ed)?|rank|raise|lower|up|down|top|bottom"),
  falling: anyWord("desc(ending)?|newest|latest|recent(ly)?", /high(est)?\W.*low|(^| )-\w/i),
  rising: anyWord("asc(ending)?|oldest", /low(est)?\W.*high/i),
  /** What follows a field's name in a param such as "price_desc". */
  direction: /[_ :](asc|desc)$/,
  random: /random|shuffle/i,
  byAge: /inserted|created|updated|newest|oldest|recent|latest/i,
  byDate: anyWord("(due|start|end)?dates?|(date)?time(s|stamp)?|last ?update|modified", /_at\b/),
  /** The field for a row's position, and the param in which a drag sends the new position. */
  positionField: /^(position|rank|(sort_|display_)?order)$/,
  newPosition: /^(new|(new|to)_?(draggable_?)?(index|idx))$/i,
  /** An empty search result. The group is the noun, as in "No recipes found". */
  nothingFound: /^No ([\w ]{3,30}?) (found|match)/,
  /** Events whose effect is in the database, and not only in the LiveView. */
  deletes: /delete|destroy/i,
  stores: /complete|done|publish|archive|favou?rite|approve/i,
  nextPage: /^\W*(next|older|(load|show) more)\b/i,
};

/** Tested on an element's id and classes. */
export const MARKUP = {
  flash: /(^|[ _-])(flash|toast|notice|notification|alert)($|[ _-])/,
  flashGroup: /group|container|messages/,
  /** Phoenix's own flash, which counts as new each time that it appears. */
  generatedFlashId: /flash/,
  /** Phoenix 1.7 puts one of these above each message. */
  flashTitle: /^(Success|Error)!$/,
  /** In `phx-click`: the flash that a click clears. */
  errorFlashKey: /"key":"error"/,
  error: /(^|[ _-])(errors?|invalid|danger|invalid-feedback|help-block)($|[ _-])/,
  /** Tailwind's and Bootstrap's classes that hide an element at every width. */
  hiddenClass: /^(?!.*:(block|flex|grid|inline|table))(.* )?(hidden|invisible|d-none)( |$)/,
  /** Tailwind's classes that draw text in another case. */
  caseClass: /(?<=^| )(uppercase|lowercase|capitalize|normal-case)(?= |$)/,
  /** In Phoenix 1.7 only its colour marks an error. */
  errorColour: /(^| )text-(rose|red)-\d00( |$)/,
  /** The class that draws an icon: Heroicons, Font Awesome, Bootstrap, Lucide and others. */
  icon: /^(hero|bi|lucide|tabler|ti|ri|mdi|icon)-[a-z-]+$|^fa-(?!solid|regular|light|brands|fw|lg|sm|xs)[a-z-]+$/,
  /** An icon's class without its set and its size: "trash" for `hero-trash-mini`. */
  iconName: (icon: string) => icon.replace(/^[a-z]+-|-(mini|micro|solid)$/g, ""),
  errorClass: /(?<=^| )[a-z-]*(error|invalid)[a-z-]*(?= |$)/,
  /** A class that says what state a row is in. */
  stateClass: /^((is-)?(done|completed?|active|selected|starred)|line-through|hero-[a-z-]+)$/,
  /** A list of tabs, links or slides. */
  tabs: anyWord("tabs|nav|menu|steps|carousel|slides"),
  notice: /(^| )alert( |$)/,
  card: /(^|[ -])(card|item|row|entry)( |$)/,
};

/** Tested on a development server's HTML. */
export const DEVELOPMENT_PAGE = {
  /** Development-only markup, which a selector must not rely on. */
  inSelector: /data-phx-loc|\/dev\//,
  /** The label before the recipient's address in the mailbox. */
  recipient: /^To\b:?\s/m,
  /** HEEx names each component in a comment. The group is the web module. */
  webModule: /<!-- <((?:[A-Z]\w*\.)*?[A-Z]\w*Web)\./,
  /** The group is the exception that the error page is about. */
  exception: /<title>\s*([A-Z][\w.]*) at [A-Z]+ \//,
};

const MONTH =
  "Jan(uary)?|Feb(ruary)?|Mar(ch)?|Apr(il)?|May|June?|July?|Aug(ust)?|Sep(t|tember)?|Oct(ober)?|Nov(ember)?|Dec(ember)?";

export const TEXT = {
  /** "Loading", "Chargement…", "-". */
  loading: /^\p{L}+ing\b|loading|\bwait|moment|pending|queued|\.\.\.|…|^[^\p{L}\p{N}]*$/iu,
  relativeTime: /\b(ago|in \d|today|tomorrow|yesterday|overdue)\b/i,
  /** Dates, times, durations and greetings. */
  time: new RegExp(
    [
      String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\S*|\d\d?:\d\d\S*( ?[AaPp][Mm]\b)?( UTC)?|\d{7,}`,
      String.raw`(\d\d?(st|nd|rd|th)? )?\b(${MONTH})\b\.?( \d+(st|nd|rd|th)?,?)+|\d\d? (${MONTH})\b`,
      String.raw`\b(Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day\b|\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun),|\bjust now\b`,
      String.raw`\b(\d+|an?|a few) ?[a-z]{1,7} ago\b|\b[Gg]ood (morning|afternoon|evening|night)\b,?|\b\d+(\.\d+)? ?(ms|µs)\b`,
    ].join("|"),
    "g",
  ),
};

const groups = (text: string) => text.split(",").map((group) => group.trim().split(" "));

/** The meanings of link, button and label text. `pipewright fix` uses them to match old to new. */
export const CONTROL_WORDS = {
  phrases: [
    [/\b(log|sign) ?(in|on)\b/g, "login"],
    [/\b(log|sign) ?(out|off)\b/g, "logout"],
    [/\bsign ?up\b|\bcreate (an |your )?account\b/g, "register"],
    [/\be mail\b/g, "email"],
  ] as [RegExp, string][],
  filler: /^(an?|the|my|your|this|to|of|for|and|with|now|please|here|s)$/,
  /** Words in an id that only give the kind of element. */
  structure:
    /^(btn|button|link|form|input|field|row|list|table|container|wrapper|section|nav|navbar|menu|js|test|qa)$/,
  /** Groups of synonyms. */
  actions: groups(
    `save submit update apply confirm store, new create add plus, edit modify change update pencil,
    delete remove destroy trash, cancel discard back close dismiss, show view open detail,
    search find filter, export download, import upload, next continue forward, previous prev back,
    reset clear, forgot reset, login, logout, register join, archive, preview, publish, copy duplicate`,
  ),
  /** What a form's only submit button may say. */
  submits: /^(save|submit|create|update|send|apply|confirm|continue|add|ok|done|go|change)$/,
  /** Words that change what a control does, as in "Delete all". */
  qualifier: /^(all|draft|another|selected|bulk|permanently|forever|everything)$/,
  negation: /^(un|de|dis|in)(?=.{4})/,
  not: "not",
  opposites: groups(
    "enable disable, show hide, open close, on off, start stop, accept reject, approve reject, yes no",
  ),
  /** The event of a control that opens a dialog or a menu. */
  opens: /^(open|show|toggle)([_-]\w*(dialog|modal|menu|more|actions|options|form))?$/,
  required: /can.t be blank|is required|must be (accepted|filled|present|selected)/i,
};

// In an app, "leaves" is more often the plural of "leave" than of "leaf".
pluralize.addIrregularRule("leave", "leaves");

export function singular(plural: string): string {
  const name = wordsOfName(plural).join("_");
  return name.endsWith("s") ? pluralize.singular(name) : name;
}
