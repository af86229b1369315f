export const WEB_PAGES = ["http://*/*", "https://*/*"];

/** LiveView's long polling, and development tools. */
const INFRASTRUCTURE = /\/longpoll\?.*vsn=|\/phoenix\/live_reload\/|\/tidewave\/|\/__vite_ping/;

export function isInfrastructure(url: string): boolean {
  return INFRASTRUCTURE.test(url);
}

/** Requests to other hosts, such as analytics, are not part of the app under test. */
export function isSameHost(one: string, other: string): boolean {
  return URL.parse(one)?.hostname === URL.parse(other)?.hostname;
}
