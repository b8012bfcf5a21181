// Which pen, finger or mouse is at work on the paper, and with which tool.
//
// A tool is a function of the pointers' first events. It gives an act: {move, end, cancel}.

const PALM_MS = 1500; // a touch this soon after the pen was near is the hand that holds it
const TOOL_OF_BUTTON = { 1: "move", 2: "eraser", 5: "eraser" }; // wheel, right or barrel, pen's end

/** `tools` has pen, eraser and move; `chosen()` names the one for a plain press. */
export function listenForPointers(element, tools, chosen) {
  const held = new Map(); // by id, the latest event of each pointer in the act
  let act = null;
  let penSeen = -Infinity;

  function stop(how) {
    const stopped = act;
    act = null;
    held.clear();
    stopped?.[how]?.();
  }

  function press(event) {
    const isTouch = event.pointerType === "touch";
    const others = [...held.values()];
    const isSecondFinger = isTouch && others.length === 1 && others[0].pointerType === "touch";
    const tool = isSecondFinger ? "move" : event.button ? TOOL_OF_BUTTON[event.button] : chosen();
    const isPalm = isTouch && (event.timeStamp - penSeen < PALM_MS || (act && !isSecondFinger));
    if (isPalm || !tools[tool]) return;
    stop("cancel"); // the first finger's stroke, or a palm that landed before the pen
    for (const pointer of isSecondFinger ? [...others, event] : [event])
      held.set(pointer.pointerId, pointer);
    act = tools[tool](...held.values());
    if (event.button) event.preventDefault(); // the browser has its own use for the wheel button
    if (event.isTrusted) element.setPointerCapture(event.pointerId);
  }

  function move(event) {
    held.set(event.pointerId, event);
    act.move(...held.values());
  }

  const listeners = {
    pointerdown: press,
    pointermove: move,
    pointerup: (event) => (move(event), stop("end")),
    pointercancel: () => stop("cancel"),
  };
  for (const [type, listener] of Object.entries(listeners))
    element.addEventListener(type, (event) => {
      if (event.pointerType === "pen") penSeen = event.timeStamp;
      if (listener === press || held.has(event.pointerId)) listener(event);
    });
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  // Or Chromium takes a quick stroke for a fling, and spends the next tap on stopping it.
  element.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
}

/** The event, with those that the browser merged into it. */
export function samplesOf(event) {
  const samples = event.getCoalescedEvents?.() ?? [];
  return samples.length ? samples : [event];
}
