// Leads from an old address to the new one, and keeps the fragment unless that has moved too.
"use strict";
{
  const links = [...document.querySelectorAll("a[data-moved]")].filter(
    (link) => link instanceof HTMLAnchorElement,
  );
  const follow = () => {
    const own = links.find((link) => link.dataset.moved === decodeURI(location.hash));
    const page = links.find((link) => link.dataset.moved === "");
    if (own) location.replace(own.href);
    else if (page) location.replace(page.href + (page.hash ? "" : location.hash));
  };
  addEventListener("hashchange", follow);
  follow();
}
