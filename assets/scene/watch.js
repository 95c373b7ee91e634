// Asks the server every second whether something has changed, and reruns the page only then.

const PAUSE_MS = 1000;

export default function ({ data, setTriggerValue }) {
  const timer = setInterval(async () => {
    if (document.hidden) return;
    for (const [url, known] of Object.entries(data.digests)) {
      // The page itself says if the server is gone. If our code is void, the server's page says so.
      const reply = await fetch(`.${url}`).catch(() => undefined);
      if (reply?.status === 403) return location.reload();
      const digest = reply?.ok ? await reply.text() : "";
      if (digest && digest !== known) return setTriggerValue("event", { digest });
    }
  }, PAUSE_MS);
  window.explorerWatches ??= {};
  clearInterval(window.explorerWatches[data.name]);
  window.explorerWatches[data.name] = timer;
  return () => clearInterval(timer);
}
