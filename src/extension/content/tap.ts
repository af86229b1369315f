import { installTap } from "../../capture/tap/tap.ts";

installTap();
