// Talks to `bnsl play`. The token leaves the address at once, so that a link can be shared and outlives a run.

const given = new URLSearchParams(location.search).get("token");
if (given) {
  try { localStorage.setItem("token", given); } catch { /* this tab still has it */ }
  history.replaceState(null, "", location.pathname + location.hash);
}

function token() {
  try { return localStorage.getItem("token") ?? ""; } catch { return given ?? ""; }
}

const REFUSALS = {
  403: "Open the address that bnsl play has printed. After that, this link works too.",
  413: "That is over the size limit. Start bnsl play with --limit bytes=N to raise it.",
};
const NO_ANSWER = "The server does not answer. Is bnsl play still running?";
const failure = (text) => ({ status: { tone: "error", text } });

// Yields a task's messages as they come. Aborting the signal ends the work on the server too.
export async function* ask(request, signal) {
  try {
    const options = { method: "POST", headers: { "X-Token": token() }, body: JSON.stringify(request), signal };
    const response = await fetch("ask", options);
    if (!response.ok) return yield failure(REFUSALS[response.status] ?? `The server refuses the request: ${response.statusText}.`);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      const lines = (rest + piece.value).split("\n");
      rest = lines.pop();
      for (const line of lines) if (!signal?.aborted) yield JSON.parse(line);
    }
  } catch {
    if (!signal?.aborted) yield failure(NO_ANSWER);
  }
}

export async function askOnce(request) {
  const merged = {};
  for await (const message of ask(request)) Object.assign(merged, message);
  return Object.keys(merged).length ? merged : failure(NO_ANSWER);
}

export async function upload(file) {
  if (!file?.name) return null;
  const reader = new FileReader();
  await new Promise((done) => { reader.onloadend = done; reader.readAsDataURL(file); });
  return { name: file.name, data: reader.result?.split(",").pop() ?? "" };
}
