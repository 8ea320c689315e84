// One hidden player serves every link, because thousands of audio elements would slow the page.
const player = document.getElementById("player");
const playingLink = () => document.querySelector(".playing");

document.addEventListener("click", (event) => {
  const link = event.target.closest("a.play");
  if (!link) return;
  event.preventDefault();
  const previous = playingLink();
  previous?.classList.remove("playing");
  if (link === previous) return player.pause();
  player.src = link.href;
  link.classList.add("playing");
  player.play().catch(() => link.classList.remove("playing"));
});

// The player pauses at the end of a file, and also at the end of a part that a link names.
player.addEventListener("pause", () => {
  if (player.paused) playingLink()?.classList.remove("playing");
});

document.addEventListener("play", (event) => {
  if (event.target !== player) playingLink()?.classList.remove("playing");
  for (const audio of document.querySelectorAll("audio")) {
    if (audio !== event.target) audio.pause();
  }
}, true);
