// Follows the room to its next stage, but never in the middle of someone's typing.
// An answer that is not saved by then stays in the browser's queue, and the next page sends it.
"use strict";

(() => {
  const TYPING_PAUSE = 4000;
  const SAVING_PATIENCE = 5000;
  const LOADING_PATIENCE = 20000;
  const room = document.getElementById("room");
  let lastTyped = 0;
  let movedAt = null;
  let leftAt = 0;

  function isTyping() {
    const isInABox = document.activeElement?.matches("textarea, input:not([type=radio], [type=checkbox])");
    return isInABox && Date.now() - lastTyped < TYPING_PAUSE;
  }

  const isSaving = () => window.autosave?.isIdle() === false && Date.now() - movedAt < SAVING_PATIENCE;
  const isLeaving = () => Date.now() - leftAt < LOADING_PATIENCE;

  document.addEventListener("input", () => (lastTyped = Date.now()));

  // Every poll says so again. Leaving only straight after one keeps a phone from leaving while the server is away.
  room.addEventListener("room:moved", () => {
    movedAt ??= Date.now();
    room.hidden = !isTyping();
    if (isTyping() || isSaving() || isLeaving()) return;
    leftAt = Date.now();
    location.assign(room.dataset.home);
  });
})();
