#include "host/formats/meshes/mesh_read.h"

#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/files.h"
#include "host/formats/file_kind.h"
#include "host/formats/meshes/mesh_format.h"
#include "host/formats/meshes/off.h"

/* Small enough for every count to fit an int. */
static const size_t largest_file = (size_t)1 << 30;

static bool check_part(const struct aiMesh *part, pf_error *error) {
    for (unsigned v = 0; v < part->mNumVertices; v++) {
        const struct aiVector3D *p = part->mVertices ? &part->mVertices[v] : NULL;
        if (!p || !isfinite(p->x) || !isfinite(p->y) || !isfinite(p->z))
            return pf_fail(error, PF_ERROR_INPUT, "a vertex has no finite position");
    }
    if (!part->mFaces || part->mNumFaces == 0)
        return pf_fail(
            error, PF_ERROR_INPUT,
            "the file holds points but no faces; turn the point cloud into a mesh first");
    for (unsigned f = 0; f < part->mNumFaces; f++) {
        const struct aiFace *face = &part->mFaces[f];
        if (face->mNumIndices == 0) return pf_fail(error, PF_ERROR_INPUT, "a face has no corners");
        for (unsigned k = 0; k < face->mNumIndices; k++)
            if (face->mIndices[k] >= part->mNumVertices)
                return pf_fail(error, PF_ERROR_INPUT,
                               "a face names vertex %u, and there are only %u", face->mIndices[k],
                               part->mNumVertices);
    }
    return true;
}

static void append_part(const struct aiMesh *part, pf_mesh *mesh) {
    for (unsigned f = 0; f < part->mNumFaces; f++) {
        if (part->mFaces[f].mNumIndices != 3) continue; /* a point or a line */
        for (int k = 0; k < 3; k++)
            mesh->triangles[mesh->triangle_count][k] =
                mesh->vertex_count + (int)part->mFaces[f].mIndices[k];
        mesh->triangle_count++;
    }
    for (unsigned v = 0; v < part->mNumVertices; v++)
        mesh->vertices[mesh->vertex_count++] =
            pf_v(part->mVertices[v].x, part->mVertices[v].y, part->mVertices[v].z);
}

static bool copy_scene(const struct aiScene *scene, pf_mesh *mesh, pf_error *error) {
    size_t vertices = 1, faces = 1;
    for (unsigned m = 0; m < scene->mNumMeshes; m++) {
        vertices += scene->mMeshes[m]->mNumVertices;
        faces += scene->mMeshes[m]->mNumFaces;
    }
    mesh->vertices = calloc(vertices, sizeof *mesh->vertices);
    mesh->triangles = calloc(faces, sizeof *mesh->triangles);
    if (!mesh->vertices || !mesh->triangles) return pf_fail_memory(error);
    for (unsigned m = 0; m < scene->mNumMeshes; m++) append_part(scene->mMeshes[m], mesh);
    return mesh->triangle_count > 0 || pf_fail(error, PF_ERROR_INPUT, "the file holds no faces");
}

bool pf_mesh_parse(char *bytes, size_t size, pf_mesh *mesh, pf_error *error) {
    const char *format = NULL;
    *mesh = (pf_mesh){0};
    if (!pf_mesh_prepare(bytes, &size, &format, error)) return false;
    if (strcmp(format, "off") == 0) {
        char *obj = pf_off_to_obj(bytes, error);
        const bool parsed = obj && pf_mesh_parse(obj, strlen(obj), mesh, error);
        free(obj);
        return parsed;
    }
    const struct aiScene *scene = aiImportFileFromMemory(bytes, (unsigned)size, 0, format);
    if (!scene)
        return pf_fail(error, PF_ERROR_INPUT, "not a valid %s file: %s", format,
                       aiGetErrorString());
    bool ok = true;
    for (unsigned m = 0; ok && m < scene->mNumMeshes; m++)
        ok = check_part(scene->mMeshes[m], error);
    if (ok) {
        scene = aiApplyPostProcessing(scene, aiProcess_Triangulate); /* frees it on failure */
        ok = scene ? copy_scene(scene, mesh, error)
                   : pf_fail(error, PF_ERROR_INPUT, "its faces cannot be split into triangles");
    }
    aiReleaseImport(scene);
    if (!ok) pf_mesh_destroy(mesh);
    return ok;
}

bool pf_mesh_read(const char *path, pf_mesh *mesh, pf_error *error) {
    char *bytes = NULL;
    size_t size = 0;
    *mesh = (pf_mesh){0};
    if (!pf_read_file(path, largest_file, &bytes, &size, error)) return false;
    const bool ok = pf_mesh_parse(bytes, size, mesh, error);
    free(bytes);
    if (ok) return true;
    pf_error_prefix(error, "%s", path);
    pf_name_wrong_kind(path, PF_FILE_MESH, error);
    return false;
}
