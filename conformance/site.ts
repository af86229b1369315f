import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pageName } from "./flows/flow.ts";
import { allFlows } from "./flows/index.ts";
import { canRender } from "./libraries.ts";
import { MixApp, OUT } from "./mix-app.ts";
import type { Project } from "./project.ts";
import { widgetAssets } from "./widgets/pages.ts";

export { OUT, type Server } from "./mix-app.ts";

const SOURCE = fileURLToPath(new URL("site", import.meta.url));

const PACKAGES = fileURLToPath(new URL("../node_modules", import.meta.url));
/** The libraries that a flow's markup may load from /assets. */
const SCRIPTS = {
  "turbo.js": "@hotwired/turbo/dist/turbo.es2017-umd.js",
  "htmx.js": "htmx.org/dist/htmx.min.js",
};

/** The fixture site, with a page for each flow that brings its own. */
export class Site extends MixApp {
  override readonly hasJournal = true;

  constructor(project: Project) {
    super(project, SOURCE, OUT, "Fixture");
    for (const [name, path] of Object.entries(SCRIPTS))
      this.copy(join(PACKAGES, path), `priv/static/${name}`);
    for (const [name, content] of widgetAssets()) this.write(`priv/static/${name}`, content);
    if (project.versions.live_select) {
      const file = join(project.libraries, "live_select/priv/static/live_select.min.js");
      const script = readFileSync(file, "utf8").replace("export default", "window.pageHooks=");
      this.write("priv/static/live_select.js", script);
    }
    for (const { name, markup } of allFlows.filter((flow) => canRender(flow, project.versions))) {
      if (markup) this.write(`lib/fixture_web/pages/${pageName(name)}.html.heex`, markup);
    }
  }
}
