/** Why Pipewright cannot record or inspect a tab, in words for the user. */
export interface TabError {
  message: string;
  /** Set if allowing access to this origin would fix it. */
  origin?: string;
}
