import manifest from '../../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

/** `build.js` defines it as a digest of the sources. */
declare const BUILD_DIGEST: string | undefined;

/** Tells apart even two builds of one version, whose compiled code may not fit the other's runtime. */
export const RELEASE = `${VERSION}+${typeof BUILD_DIGEST === 'string' ? BUILD_DIGEST : 'source'}`;
