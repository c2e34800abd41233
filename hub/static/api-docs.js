SwaggerUIBundle({ dom_id: "#docs", url: "/api/v1/schema/", validatorUrl: null, defaultModelsExpandDepth: 0 });
