import { createStore, type Store } from "./store.ts";

/** A choice that this browser remembers, if it is allowed to. The first is the default. */
function remembered<const Choice extends string>(
  key: string,
  choices: [Choice, ...Choice[]],
  apply?: (choice: Choice) => void,
): Store<Choice> {
  const store = createStore(choices.find((choice) => choice === storage()?.getItem(key)) ?? choices[0]);
  apply?.(store.get());
  return {
    ...store,
    set(choice) {
      storage()?.setItem(key, choice);
      apply?.(choice);
      store.set(choice);
    },
  };
}

function storage(): Storage | null {
  try {
    return localStorage;
  } catch {
    return null;
  }
}

export const theme = remembered("theme", ["system", "light", "dark"], (choice) => {
  document.documentElement.dataset.theme = choice;
});

export const zone = remembered("zone", ["local", "utc"]);
