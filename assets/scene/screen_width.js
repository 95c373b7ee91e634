// Tells the server whether the screen is a phone's, if it has guessed wrong.

export default ({ data, setTriggerValue }) => {
  const query = matchMedia("(width < 768px), (height < 500px)"); // as in app.css
  const tell = () => query.matches !== data.narrow && setTriggerValue("event", { narrow: query.matches });
  query.addEventListener("change", tell);
  tell();
  return () => query.removeEventListener("change", tell);
};
