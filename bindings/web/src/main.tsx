import { render } from "preact";
import { library } from "./keep/library";
import { prepare } from "./program/pool";
import { App } from "./app";

void library.start();
render(<App />, document.getElementById("page") ?? document.body);
prepare().catch(() => undefined); // the first command meets the same fault, and tells of it
