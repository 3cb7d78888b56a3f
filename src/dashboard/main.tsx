import { render } from "preact";
import "./app.css";

render(<h1>Dropwatch</h1>, document.body);
