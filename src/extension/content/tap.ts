import { installTap } from "../../capture/tap.ts";

installTap();
