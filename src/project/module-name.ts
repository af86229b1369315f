/** Whether this is an Elixir module's name, such as `MyAppWeb.ConnCase`. */
export function isModuleName(name: string): boolean {
  return /^[A-Z]\w*(\.[A-Z]\w*)*$/.test(name);
}
