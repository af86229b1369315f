const oneOf = (words: string) => `(${words.trim().split(/\s+/).join("|")})`;

/** Tailwind's and Bootstrap's families, whatever follows the dash. */
const UTILITY_FAMILY = oneOf(`
  [mp][trblxyse]? [whzd] min-[wh] max-[wh] size gap g[xy]? space-[xy] inset bg text font fw fs lh
  leading tracking border rounded shadow ring outline opacity flex basis grow shrink items justify
  self place align col cols offset overflow object cursor select-none pointer-events transition
  duration ease delay animate translate scale rotate origin divide whitespace decoration underline
  float pull position aspect from via to fill stroke blur backdrop line-clamp inline grid-cols
  grid-rows grid-flow row-span auto-cols auto-rows fa hero-[a-z]+-[a-z]+ u
`);

/** Families whose first word also starts real names, such as `top-bar` or `order-summary`. */
const UTILITY_WITH_VALUE = `${oneOf(`
  top right bottom left start end order content list break table btn input badge
`)}-${oneOf(`
  \\d+ px auto full none first last center between around start end disc decimal inside all words
  fixed xs sm md lg xl soft ghost outline block wide zebra striped bordered
`)}`;

const UTILITY_WORD = oneOf(`
  block grid contents hidden static fixed absolute relative sticky visible invisible truncate italic
  uppercase lowercase capitalize antialiased group peer transform filter container container-fluid
  row clearfix clear cf sr-only visually-hidden center left right small large bold prose fas far fab
`);

const UTILITY = new RegExp(
  `[:/[!.@]|^-|^(tw-)?(${UTILITY_FAMILY}(-|$)|${UTILITY_WITH_VALUE}$|${UTILITY_WORD}$)`,
);

const STATE = new RegExp(
  `^(is|has|was|no|phx|ng)-|(^|[-_])${oneOf(`
    active inactive selected current open opened closed show showing shown hide hidden visible
    expanded collapsed collapsing checked disabled enabled focus focused hover hovered pressed
    loading loaded lazyloaded busy pending invalid valid dirty touched dragging highlighted entering
    leaving fade in on off odd even first last dark light js
  `)}$|^(input|select|textarea|field)-(error|success)$|^(is|has)[A-Z]`,
);

/** Whether the class says how the element looks, not what it is. */
export function isUtilityClass(name: string): boolean {
  return UTILITY.test(name);
}

/** Whether the class comes and goes as the page is used. */
export function isStateClass(name: string): boolean {
  return STATE.test(name);
}
