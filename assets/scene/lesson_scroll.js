// Brings a lesson's picture into sight at each step, and holds it there while the page fills in,
// until the user takes over.

const HEADER = "[data-testid=stHeader]";
const PANEL = ".st-key-lesson-panel";
const CLOSE_SIDEBAR = "[data-testid=stSidebar][data-collapsed=false] [data-testid=stSidebarCollapseButton] button";

function align(main) {
  const [scene, plot, panel] = [".scene", ".scene-plot", PANEL].map((each) => main.querySelector(each)?.getBoundingClientRect());
  const top = document.querySelector(HEADER).getBoundingClientRect().bottom;
  const bottom = panel && panel.left < scene?.right ? panel.top : innerHeight;
  const toShow = (box) => Math.min(box.bottom - bottom, box.top - top);
  // Where the whole scene does not fit, its plot matters more than the tools above it.
  main.scrollTop = scene ? main.scrollTop + Math.max(toShow(scene), toShow(plot ?? scene)) : 0;
}

export default ({ data }) => {
  const step = `${data.showing} ${data.phone}`;
  if (window.explorerLesson?.step === step) return;
  window.explorerLesson?.stop();
  const main = document.querySelector("[data-testid=stMain]");
  const observer = new ResizeObserver(() => (document.querySelector(PANEL) ? align(main) : stop()));
  const listeners = new AbortController();
  const stop = () => {
    observer.disconnect();
    listeners.abort();
  };
  for (const kind of ["pointerdown", "wheel", "keydown"]) {
    main.addEventListener(kind, ({ target }) => target.closest(PANEL) || stop(), { signal: listeners.signal, passive: true });
  }
  requestAnimationFrame(() => {
    for (const box of [main.querySelector("[data-testid=stMainBlockContainer]"), document.querySelector(PANEL)]) {
      if (box && !listeners.signal.aborted) observer.observe(box);
    }
    if (data.phone) document.querySelector(CLOSE_SIDEBAR)?.click();
    document.querySelector(PANEL)?.scrollTo(0, 0);
    document.querySelector("[data-testid=stSidebarContent]")?.scrollTo(0, 0);
  });
  window.explorerLesson = { step, stop };
};
