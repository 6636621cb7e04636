// Pieces of page come from the server, which has translated them and escaped users' text.
export async function fetchFragment(url, signal) {
  const response = await fetch(url, { signal, redirect: "error" }); // a redirect is the login page
  if (!response.ok) throw new Error(response.statusText);
  const template = document.createElement("template");
  template.innerHTML = await response.text();
  return template.content;
}
