// Calls to the server's private routes. A refusal becomes an Error with its one line.

async function call(route, options) {
  let response;
  try {
    response = await fetch(`private/${route}`, options);
  } catch {
    throw new Error("The pad's server does not answer. Is `inkrom pad` still running?");
  }
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

const post = (route, request) => call(route, { method: "POST", body: JSON.stringify(request) });

export const choices = () => call("choices");
export const read = (request) => post("read", request);
export const learn = (request) => post("learn", request);

export async function open(file, page) {
  try {
    return await call(`open?${new URLSearchParams({ name: file.name, page })}`, {
      method: "POST",
      body: file,
    });
  } catch ({ message }) {
    throw new Error(message.startsWith(file.name) ? message : `${file.name}: ${message}`);
  }
}
