/** Values by name: a number or a list of numbers, in the order that GLSL takes them. */
export type Uniforms = Record<string, number | number[]>;

export interface ShaderSources {
  vertex: string;
  fragment: string;
}

const HEADER = `#version 300 es
precision highp float;
precision highp int;
`;

/** A linked pair of shaders. */
export class Program {
  readonly #gl: WebGL2RenderingContext;
  readonly #program: WebGLProgram;
  readonly #uniforms = new Map<string, { type: GLenum; location: WebGLUniformLocation | null }>();

  constructor(gl: WebGL2RenderingContext, sources: ShaderSources) {
    this.#gl = gl;
    this.#program = link(gl, sources);
    const count: number = gl.getProgramParameter(this.#program, gl.ACTIVE_UNIFORMS) ?? 0;
    for (let index = 0; index < count; index++) {
      const { name = '', type = 0 } = gl.getActiveUniform(this.#program, index) ?? {};
      this.#uniforms.set(name.replace('[0]', ''), { type, location: gl.getUniformLocation(this.#program, name) });
    }
  }

  /** Draws triangles without attributes: shaders work from `gl_VertexID`. Uniforms that they do not use are skipped. */
  draw(vertexCount: number, uniforms: Uniforms): void {
    const gl = this.#gl;
    gl.useProgram(this.#program);
    for (const [name, { type, location }] of this.#uniforms) {
      const values = [uniforms[name]].flat();
      if (type === gl.FLOAT) gl.uniform1fv(location, values);
      else if (type === gl.FLOAT_VEC2) gl.uniform2fv(location, values);
      else if (type === gl.FLOAT_VEC3) gl.uniform3fv(location, values);
      else if (type === gl.FLOAT_VEC4) gl.uniform4fv(location, values);
      else if (type === gl.FLOAT_MAT3) gl.uniformMatrix3fv(location, false, values);
      else if (type === gl.FLOAT_MAT3x2) gl.uniformMatrix3x2fv(location, false, values);
      else if (type === gl.INT_VEC2) gl.uniform2iv(location, values);
      else gl.uniform1iv(location, values);
    }
    gl.drawArrays(gl.TRIANGLES, 0, vertexCount);
  }
}

/** Compiles each program of one context when it is first needed. */
export class ProgramCache {
  readonly #programs = new Map<string, Program>();

  constructor(readonly gl: WebGL2RenderingContext) {}

  get(key: string, sources: () => ShaderSources): Program {
    if (!this.#programs.has(key)) this.#programs.set(key, new Program(this.gl, sources()));
    return this.#programs.get(key)!;
  }
}

function link(gl: WebGL2RenderingContext, { vertex, fragment }: ShaderSources): WebGLProgram {
  const program = gl.createProgram();
  const shaders = [compile(gl, gl.VERTEX_SHADER, vertex), compile(gl, gl.FRAGMENT_SHADER, fragment)];
  for (const shader of shaders) gl.attachShader(program, shader);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    const logs = [...shaders.map((shader) => gl.getShaderInfoLog(shader)), gl.getProgramInfoLog(program)];
    throw new Error(`A shader did not compile: ${logs.join(' ')}`);
  }
  for (const shader of shaders) gl.deleteShader(shader);
  return program;
}

function compile(gl: WebGL2RenderingContext, type: GLenum, source: string): WebGLShader {
  const shader = gl.createShader(type)!;
  gl.shaderSource(shader, HEADER + source);
  gl.compileShader(shader);
  return shader;
}
