// Calls to the server's private routes. A refusal becomes an Error with its one line.

async function call(route, options) {
  let response;
  try {
    response = await fetch(`private/${route}`, options);
  } catch {
    throw new Error("The pad's server does not answer. Is `inkrom pad` still running?");
  }
  const isJson = response.headers.get("Content-Type").startsWith("application/json");
  const answer = await (isJson ? response.json() : response.blob());
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

const post = (route, request) => call(route, { method: "POST", body: JSON.stringify(request) });

export const choices = () => call("choices");
export const read = (request) => post("read", request);
export const peek = (request) => post("peek", request);
export const gesture = (request) => post("gesture", request);
export const pdf = (request) => post("pdf", request);
export const learn = (request) => post("learn", request);
export const open = (file) =>
  call(`open?${new URLSearchParams({ name: file.name })}`, { method: "POST", body: file });
