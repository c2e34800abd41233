// Runs web-push-testing, which checks each push's signature and decrypts it. Its own launcher would listen
// on every interface, and needs a port to be chosen first. This prints its address when it is ready.
import { createRequire } from "node:module";

const require = createRequire(new URL("../../web/package.json", import.meta.url));
const Server = require("web-push-testing/src/server.js");
const { PushApiModel } = require("web-push-testing/src/PushApiModel.js");

const model = new PushApiModel();
const server = new Server(model, 0);
server.setRequestHandlers();
const listener = server._app.listen(0, "127.0.0.1", () => {
  const address = `http://127.0.0.1:${listener.address().port}`;
  model.notifyUrl = `${address}/notify/`;
  console.log(address);
});
process.stdin.on("end", () => process.exit()).resume();
