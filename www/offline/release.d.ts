/** The files of one build, as `scripts/service-worker.js` lists them for the service worker. */
declare const RELEASE: {
  id: string;
  /** The page's script, whose name holds a digest. */
  script: string;
  /** A `reused` name may mean other contents in another release. */
  files: { url: string; integrity: string; reused: boolean }[];
};
