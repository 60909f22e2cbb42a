// The pages that pass between an LMS and the course. Each also has a link or a button.
"use strict";

// Asks the LMS's own storage, which stands in for a cookie in a frame. Null if it does not answer.
function ask(subject, { frame, origin, key, value }, patience) {
  return new Promise((resolve) => {
    const id = `${subject} ${key}`;
    addEventListener("message", ({ data, origin: from }) => {
      if (from === origin && data?.message_id === id && data.subject === `${subject}.response`) {
        resolve(data.error ? null : data);
      }
    });
    setTimeout(() => resolve(null), patience);
    try {
      const target = frame === "_parent" ? parent : parent.frames[frame];
      target.postMessage({ subject, message_id: id, key, value }, origin);
    } catch {
      resolve(null);
    }
  });
}

async function logIn(link) {
  const isStored = await ask("lti.put_data", JSON.parse(link.dataset.storage), 1500);
  location.replace(isStored ? link.dataset.stored : link.href);
}

async function passOn(form) {
  // A press of the button as well would send it twice, and the second would be refused.
  form.hidden = true;
  if (form.dataset.storage) {
    const found = await ask("lti.get_data", JSON.parse(form.dataset.storage), 10000);
    form.elements.proof.value = found?.value ?? "";
  }
  form.submit();
}

const [login, onward, closer] = ["login", "onward", "close"].map((id) => document.getElementById(id));
if (login) logIn(login);
if (onward) passOn(onward);
if (closer && (opener || parent !== window)) {
  closer.hidden = false;
  closer.addEventListener("click", () => (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*"));
}
