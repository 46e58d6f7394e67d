import { render } from "preact";
import { library } from "./keep/library";
import { shippedNames } from "./program/names";
import { App } from "./app";

void library.start();
render(<App />, document.getElementById("page") ?? document.body);
// Asked for now, so that the browser compiles the program while the user chooses a file.
// If that fails, the first command meets the same fault, and tells of it.
shippedNames().catch(() => undefined);
