// What is in view stands in the address, so that Back, a reload and a second tab all work.
import { Watched } from "./watched";

export type Route = Partial<
  Record<"id" | "view" | "country" | "year" | "gwp" | "place" | "entry" | "old" | "manual", string>
>;

class Router extends Watched {
  constructor() {
    super();
    addEventListener("hashchange", () => this.changed());
  }

  get route(): Route {
    return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  }

  /** Another view keeps the inventory, the country, the year and the warming potentials. */
  linkTo(changes: Route): string {
    const { id, country, year, gwp } = this.route;
    const kept = changes.id ? {} : changes.view ? { id, country, year, gwp } : this.route;
    return `#${String(new URLSearchParams(Object.entries({ ...kept, ...changes }).flatMap(([key, value]) => (value ? [[key, value]] : []))))}`;
  }

  go(changes: Route): void {
    location.hash = this.linkTo(changes);
    this.changed();
  }
}

export const router = new Router();
