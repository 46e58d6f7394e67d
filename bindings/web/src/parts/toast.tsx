// One line about what has just happened, perhaps with the way back.
import { Watched, reasonOf, useWatched } from "../watched";
import { sentence } from "../text/words";

interface News {
  text: string;
  undo?: () => Promise<void> | void;
  isFailure?: boolean;
}

/** History has the way back too, so none is lost when the news goes. */
const shownMilliseconds = 15_000;

class Announcer extends Watched {
  news?: News;
  private timer?: ReturnType<typeof setTimeout>;

  show(news?: News): void {
    const isInUse = () => document.querySelector(".toast:hover, .toast:focus-within");
    clearTimeout(this.timer);
    if (news && !news.isFailure)
      this.timer = setTimeout(() => this.show(isInUse() ? news : undefined), shownMilliseconds);
    this.news = news;
    this.changed();
  }
}

const announcer = new Announcer();

export const announce = (news?: News) => announcer.show(news);

/** Does what the user asked for, and says why if it fails. */
export function attempt(action: () => unknown): void {
  new Promise((resolve) => resolve(action())).catch((thrown: unknown) =>
    announce({ text: reasonOf(thrown), isFailure: true }),
  );
}

export function Toast() {
  const { news } = useWatched(announcer);
  const undo = () => {
    announce({ text: "undone" });
    attempt(() => news?.undo?.());
  };
  return (
    <div class="toasts" role="status">
      {news && (
        <div class={news.isFailure ? "toast failure" : "toast"}>
          <p>{sentence(news.text)}</p>
          {news.undo && <button onClick={undo}>Undo</button>}
          <button aria-label="Dismiss" onClick={() => announce()}>
            ×
          </button>
        </div>
      )}
    </div>
  );
}
