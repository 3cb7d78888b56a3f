import { path, type Query, withQuery } from "../api/client.ts";
import { createStore } from "./store.ts";

export interface Route {
  segments: string[];
  query: Partial<Record<string, string>>;
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function readHash(): Route {
  const [, place = "", search = ""] = location.hash.match(/^#([^?]*)(.*)$/s) ?? [];
  return {
    segments: place.split("/").filter(Boolean).map(decode),
    query: Object.fromEntries(new URLSearchParams(search)),
  };
}

export const route = createStore(readHash());
addEventListener("hashchange", () => route.set(readHash()));

export function linkTo(place: string, query: Query = {}): string {
  return `#${withQuery(place, query)}`;
}

export function linkToDomain(fqdn: string): string {
  return path`#/domains/${fqdn}`;
}

export function go(link: string): void {
  location.hash = link;
}

/** Changes the present view's filters, and starts its list from the top unless a cursor is given. */
export function setFilters(changes: Route["query"]): void {
  const { segments, query } = route.get();
  const kept = Object.entries({ ...query, cursor: undefined, ...changes }).filter(([, value]) => value);
  history.replaceState(null, "", linkTo(`/${segments.map(encodeURIComponent).join("/")}`, Object.fromEntries(kept)));
  route.set(readHash());
}
