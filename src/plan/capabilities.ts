/** What a library's tests can do. The planner decides by these, and never by a target's name. */
export interface Capabilities {
  /** They run in a browser. */
  scripts: boolean;
  /** They send LiveView's events. */
  liveView: boolean;
  frames: boolean;
  tabs: boolean;
  /** They have a database of their own, which starts empty. */
  database: boolean;
  /** They talk to a running server. Otherwise they call the app's endpoint in their own process. */
  network: boolean;
}
