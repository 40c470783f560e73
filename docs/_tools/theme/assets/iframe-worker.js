// A page opened from disk may not start a Worker, which the search needs. This one runs in a hidden frame.
// The theme's offline plugin would fetch such a script from another host, unless one has this file's name.
if (location.protocol === "file:") {
  window.Worker = class extends EventTarget {
    constructor(url) {
      super();
      const frame = document.body.appendChild(document.createElement("iframe"));
      frame.hidden = true;
      const scope = frame.contentWindow;
      scope.postMessage = (data) => this.dispatchEvent(new MessageEvent("message", { data }));
      const script = scope.document.createElement("script");
      const loaded = new Promise((resolve) => (script.onload = resolve));
      this.postMessage = (data) => loaded.then(() => scope.dispatchEvent(new MessageEvent("message", { data })));
      script.src = new URL(url, location.href);
      scope.document.head.append(script);
    }
  };
}
