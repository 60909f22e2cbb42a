// Puts the bank's figures in as they are drawn. Reloading the page does the same.
"use strict";

async function fillIn() {
  if (!document.querySelector("[data-waiting]")) return;
  try {
    const response = await fetch(location.href);
    if (!response.ok) return;
    const latest = new DOMParser().parseFromString(await response.text(), "text/html");
    for (const waiting of document.querySelectorAll("[data-waiting]")) {
      const drawn = latest.getElementById(waiting.id);
      if (!drawn) waiting.remove();
      else if (!("waiting" in drawn.dataset)) waiting.replaceWith(drawn);
    }
  } catch { /* Offline: it is tried again. */ }
  setTimeout(fillIn, 2000);
}

setTimeout(fillIn, 2000);
