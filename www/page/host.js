// All that depends on where the page runs: on a web host or as the single file, in a tab or in a frame.
// `src/ui/host.rs` and `src/worker/client.rs` call it, and `scripts/single-file.js` lays out the single file.

/* exported xhaulHost */
var xhaulHost = (() => {
  const root = document.documentElement;
  const isSingleFile = root.hasAttribute("data-single-file");
  const isEmbedded = root.classList.toggle("embedded", self !== top);
  /** The single file with nothing packed into it. */
  const TEMPLATE = "single-file.txt";
  /** The first plan has the connection to itself for this long, before the offline copy is fetched. */
  const HEAD_START_MS = 3000;

  /** @param {string} file */
  function packedText(file) {
    const text = document.querySelector(`script[data-file="${file}"]`)?.textContent;
    if (!text) throw new Error(`${file} is not in the page`);
    return text;
  }

  /** @param {string} file */
  async function unpack(file) {
    const text = atob(packedText(file));
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  }

  /** @param {Blob} contents */
  async function pack(contents) {
    const zipped = await new Response(contents.stream().pipeThrough(new CompressionStream("gzip"))).blob();
    const reader = new FileReader();
    await new Promise((resolve) => {
      reader.onloadend = resolve;
      reader.readAsDataURL(zipped);
    });
    return String(reader.result).split(",")[1];
  }

  /**
   * @param {string} url
   * @param {string} [integrity]
   */
  async function fetched(url, integrity) {
    const response = await fetch(url, { integrity });
    if (!response.ok) throw new Error(`${url} is missing`);
    return response.blob();
  }

  /**
   * A worker's script, and the code that is its first message. The page keeps the compiled module, so what the
   * browser has optimised for one worker serves all later ones, even after that one has been ended.
   * @typedef {{ script: string, code: Promise<WebAssembly.Module | ArrayBuffer>, module: Promise<WebAssembly.Module> }} Program
   * @type {Map<string, Program>}
   */
  const programs = new Map();

  /**
   * @param {string} name
   * @param {string} build The query keeps a cache from answering with an earlier build's worker.
   * @returns {Program}
   */
  function hostedProgram(name, build) {
    const module = fetch(`${name}_bg.wasm?build=${build}`).then(async (response) => {
      if (!response.ok) throw new Error(`${name}_bg.wasm is missing`);
      const isTyped = response.headers.get("content-type") === "application/wasm";
      return isTyped ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
    });
    return { script: `worker-loader.js?build=${build}`, code: module, module };
  }

  /**
   * A page on a disk may load no other file, so the script is a blob. A module may not cross to a blob's
   * origin, so the worker gets the bytes, by which the browser finds the module that it has.
   * @param {string} name
   * @returns {Program}
   */
  function packedProgram(name) {
    const script = URL.createObjectURL(new Blob([packedText(`${name}.js`)], { type: "text/javascript" }));
    const code = unpack(`${name}_bg.wasm`).catch(() => Promise.reject(new Error("this copy of the page is damaged or cut short")));
    return { script, code, module: code.then((bytes) => WebAssembly.compile(bytes)) };
  }

  /**
   * @param {string} name
   * @param {string} build
   */
  function startWorker(name, build) {
    const program = programs.get(name) ?? (isSingleFile ? packedProgram(name) : hostedProgram(name, build));
    programs.set(name, program);
    const worker = new Worker(program.script, { name });
    Promise.all([program.code, program.module]).then(
      ([code]) => worker.postMessage(code),
      (/** @type {Error} */ cause) => {
        // The network may be back by the next try.
        programs.delete(name);
        worker.dispatchEvent(new ErrorEvent("error", { message: `the worker could not be loaded: ${cause.message}` }));
      },
    );
    return worker;
  }

  /** Where others can open the page; empty if nowhere is known. A path on this machine is never given. */
  const address = () => (/^https?:$/.test(location.protocol) ? location.href.split("#")[0] : (root.dataset.home ?? ""));

  if (!isSingleFile && !isEmbedded) {
    // A page that is not served securely has no service workers, and works online all the same.
    const keepOffline = async () => navigator.serviceWorker.register("service-worker.js");
    addEventListener("TrunkApplicationStarted", () => setTimeout(() => keepOffline().catch(() => {}), HEAD_START_MS));
  }

  return {
    address,
    isEmbedded: () => isEmbedded,
    icon: () => document.querySelector("link[rel=icon]")?.getAttribute("href") ?? "",
    startWorker,

    /**
     * The single file, made to open on `fragment`. A hosted page packs it from its own files, which it has offline too.
     * @param {string} fragment
     */
    async webPage(fragment) {
      const template = isSingleFile ? new Blob([await unpack(TEMPLATE)]) : await fetched(TEMPLATE);
      const page = new DOMParser().parseFromString(await template.text(), "text/html");
      if (!page.documentElement.hasAttribute("data-single-file")) throw new Error(`${TEMPLATE} is missing`);
      for (const slot of page.querySelectorAll("script")) {
        const { file, url, integrity } = slot.dataset;
        if (file && url) slot.textContent = isSingleFile ? packedText(file) : await pack(await fetched(url, integrity));
      }
      page.documentElement.dataset.opens = fragment;
      const isOwnMachine = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
      if (address() && !isOwnMachine) page.documentElement.dataset.home = address().split("?")[0];
      return new Blob(["<!doctype html>\n", page.documentElement.outerHTML], { type: "text/html" });
    },

    /**
     * Starts the single file.
     * @param {(options: { module_or_path: ArrayBuffer }) => Promise<unknown>} start
     */
    async startPacked(start) {
      // A reload brings back the user's edits, as it does after any link.
      const isReturn = performance.getEntriesByType("navigation").some((entry) => "type" in entry && entry.type !== "navigate");
      if (root.dataset.opens && !location.hash && (isEmbedded || !isReturn)) {
        history.replaceState(null, "", location.href.split("#")[0] + root.dataset.opens);
      }
      await start({ module_or_path: await unpack("app_bg.wasm") });
      dispatchEvent(new Event("TrunkApplicationStarted"));
    },
  };
})();
